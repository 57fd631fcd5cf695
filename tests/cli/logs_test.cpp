// Logs that cron jobs and people keep by hand.

#include "tests/cli/read_text.hpp"

namespace foreload {
namespace {

using testing::AllOf;
using testing::HasSubstr;
using testing::Not;

/// Two tables, a minute apart.
std::string logged(std::string_view first, std::string_view second) {
  return fmt::format("Thu Mar 14 12:00:00 UTC 2024\n{}Thu Mar 14 12:01:00 UTC 2024\n{}", first,
                     second);
}

std::string column_of(std::string_view text, const std::string& name) {
  return read(text, with(&ReadOptions::column, name));
}

/// The series, and then all that was said of them.
std::string with_remarks(std::string_view text, bool runs = false) {
  std::string said;
  ReadOptions options = in_utc();
  options.runs = runs;
  options.log = [&](Severity, std::string_view line) { said.append("\n").append(line); };
  const std::string series = read(text, options);
  return series + said;
}

std::map<std::string, double> capacities_in(std::string_view text) {
  Scratch folder;
  std::map<std::string, double> capacities;
  for (const Trace& trace : Input(folder.write("f", text), in_utc()).load()) {
    if (!std::isnan(trace.capacity)) capacities[trace.name()] = trace.capacity;
  }
  return capacities;
}

TEST(RepeatedTables, TakeANoBreakSpaceAsABlank) {
  const std::string log =
      logged("   total\u00A0used\nMem: 9\u00A04\n", "   total used\nMem: 9 5\nSwap: 1 0\n");
  EXPECT_EQ(column_of(log, "Mem used"), "Mem used: 0=4 60=5");
}

TEST(Spans, MayHaveAnEnDash) {
  EXPECT_EQ(
      column_of("time,v\n2024-03-14 12:00 \u2013 12:01,1\n2024-03-14 12:01 \u2013 12:02,2\n", "v"),
      "v: 0=1 60=2");
}

TEST(RepeatedTables, FollowAMountPointWhateverItsDeviceIsCalled) {
  const std::string log = logged(
      "Filesystem 1K-blocks Used Available Use% Mounted on\n/dev/mapper/a-long-name\n   100 10 80 "
      "12% /my data\ntmpfs 9 9 0 100% /run\n",
      "df: /mnt/x: Stale file handle\nFilesystem 1K-blocks Used Available Use% Mounted on\n//nas/a "
      "share 200 20 170 11% /my data\n/dev/sdb 8 1 7 13% /new\n");
  EXPECT_EQ(column_of(log, "/my data Used"), "/my data Used (KiB): 0=10 60=20");
  EXPECT_EQ(column_of(log, "/new Used"), "/new Used (KiB): 60=1");
  EXPECT_THAT(with_remarks(log), HasSubstr("passing over the line \"df: /mnt/x"));
  EXPECT_EQ(capacities_in(log),
            (std::map<std::string, double>{{"/my data Used (KiB)", 190}, {"/new Used (KiB)", 8}}));
}

TEST(RepeatedTables, ReadDfInAnyLanguageWithATypeOrWithNoHeader) {
  for (const std::string_view header : {"Filesystem Type Size Used Avail Use% Mounted on\n", ""}) {
    const std::string log = logged(fmt::format("{}/dev/a ext4 4,0G 1,5G 2,5G 38% /\n", header),
                                   fmt::format("{}/dev/a ext4 4,0G 2,0G 2,0G 50% /\n", header));
    EXPECT_EQ(column_of(log, "Used"), "Used: 0=1610612736 60=2147483648");
  }
  const std::string_view french =
      "Sys. de fichiers blocs de 1K Utilisé Disponible Uti% Monté sur\n/dev/a 9 4 5 45% /\n";
  EXPECT_EQ(capacities_in(logged(french, french)).at("Utilisé (KiB)"), 9);
}

TEST(RepeatedTables, KeepContainersApartAndReadMillicores) {
  const std::string_view table =
      "POD    NAME     CPU(cores)   MEMORY(bytes)\nweb-1  app      250m         1Mi\nweb-1  "
      "sidecar  5m           2Mi\n";
  EXPECT_EQ(column_of(logged(table, table), "app CPU"), "web-1 app CPU(cores): 0=0.25 60=0.25");
  EXPECT_EQ(column_of(logged(table, table), "sidecar MEMORY"),
            "web-1 sidecar MEMORY(bytes): 0=2097152 60=2097152");
  EXPECT_EQ(read("time,cpu\n1710417600,250m\n1710417660,2\n"), "cpu: 0=0.25 60=2");
}

TEST(RepeatedTables, ReadAUseAndItsLimit) {
  const std::string_view table =
      "CONTAINER ID   NAME   CPU %   MEM USAGE / LIMIT   NET I/O\n"
      "123456789012   shop   1.50%   1KiB / 4KiB         1kB / 2kB\n"
      "ab34567890cd   gone   --      -- / --             --\n";
  const std::string log = logged(table, table);
  EXPECT_EQ(column_of(log, "shop MEM USAGE"), "shop MEM USAGE / LIMIT: 0=1024 60=1024");
  EXPECT_EQ(column_of(log, "shop NET out"), "shop NET I/O out: 0=2000 60=2000");
  EXPECT_EQ(capacities_in(log), (std::map<std::string, double>{{"shop MEM USAGE / LIMIT", 4096}}));

  const std::string_view csv = "time,MemUsage\n1710417600,1KiB / 4KiB\n1710417660,2KiB / 8KiB\n";
  EXPECT_EQ(read(csv), "MemUsage: 0=1024 60=2048; MemUsage limit: 0=4096 60=8192");
  EXPECT_EQ(capacities_in(csv).at("MemUsage"), 8192);
}

TEST(RepeatedTables, TakeTopsOwnClockThroughMidnight) {
  const auto report = [](std::string_view clock, std::string_view memory) {
    return fmt::format(
        "top - {} up 1 day,  1 user,  load average: 0,61, 0,55, 0,48\n%Cpu(s):100,0 us,  0,0 sy,  "
        "0,0 ni\n"
        "MiB Swap:  2,0 total,  2,0 free,  0,0 used.  5,5 avail Mem\n\n"
        "  PID USER PR NI RES S %CPU TIME+ COMMAND\n    8 app rt 0 {} S 29,5 91:02.11 Web "
        "Content\n",
        clock, memory);
  };
  const std::string log =
      "Thu Mar 14 23:59:59 UTC 2024\n" + report("23:59:59", "900") + report("00:00:02", "1,5g");
  EXPECT_EQ(column_of(log, "Content RES"), "Web Content 8 RES (KiB): 43199=900 43202=1572864");
  EXPECT_EQ(column_of(log, "Cpu us"), "%Cpu(s) us: 43199=100 43202=100");
  EXPECT_EQ(column_of(log, "avail"), "Swap avail Mem (MiB): 43199=5.5 43202=5.5");
  EXPECT_EQ(column_of(log, "load 1m"), "load average 1m: 43199=0.61 43202=0.61");
}

TEST(RepeatedTables, RefuseATimeLineThatIsNotUnderstood) {
  const std::string_view table = "  total used free\nMem: 9 4 5\nSwap: 2 0 2\n";
  EXPECT_THAT(read(logged(table, table) + "Thu Foo 14 12:02:00 UTC 2024\n" + std::string(table)),
              HasSubstr("is not a time"));
}

TEST(Logs, ASpanIsItsStartAndItsTotalsAreNoSamples) {
  EXPECT_EQ(read("\"Date Time\",\"Date Time(RAW)\",\"In\"\n\"3/14/2024 12:00:00 PM - 1:00:00 "
                 "PM\",\"45365.5\",\"1\"\n"
                 "\"3/14/2024 1:00:00 PM - 2:00:00 PM\",\"45365.54\",\"2\"\n\"Sums (of 2 "
                 "values)\",,\"3\"\n"),
            "In: 0=1 3600=2");
}

TEST(Logs, SadfsHorizontalRowsHaveEachDevice) {
  EXPECT_EQ(
      read("# hostname;interval;timestamp;CPU;%user[...];kbmemfree;DEV;tps[...];IFACE;rxkB/s[...]\n"
           "h;1;2024-03-14 12:00:00 UTC;-1;1.00;0;2.00;4096;sda;3.00;lo;4.00;eth0;5.00\n"),
      "h -1 %user: 0=1; h 0 %user: 0=2; h kbmemfree: 0=4096; h sda tps: 0=3; h lo rxkB/s: 0=4; h "
      "eth0 rxkB/s: 0=5");
}

TEST(Logs, NothingIsDroppedWithoutAWord) {
  const std::string_view odd = "time,a,fans\n1710417600,1,3 rpm\n1710417660,2,4 rpm\n";
  EXPECT_THAT(column_of(odd, "fans"), HasSubstr("is in the file, but its cells are text"));
  EXPECT_THAT(with_remarks(odd), HasSubstr("passing over \"fans\""));

  std::string utf16 = "\xFF\xFE";
  for (const char c : std::string_view("time,a,note\n1710417600,1,?\n1710417660,2,x\n"))
    utf16 += c == '?' ? std::string("\x3D\xD8") : std::string{c, 0};
  EXPECT_EQ(read(utf16), "a: 0=1 60=2");

  EXPECT_THAT(with_remarks("dag_id,start_date,duration,state\na,1710417600,5,glorious\na,"
                           "1710417660,6,up_for_retry\n",
                           true),
              AllOf(HasSubstr("a: 0=5 60=nan"), HasSubstr("\"glorious\" is unknown"),
                    Not(HasSubstr("\"up_for_retry\" is unknown"))));
  EXPECT_EQ(read_runs("job,start,seconds\n\"two\nlines\",1710417600,5\nb,1710417660,6\n"),
            "two lines: 0=5; b: 60=6");
  EXPECT_THAT(read("time,a,note\n1710417600,1,\"open\n1710417660,2,x\n"),
              HasSubstr(":2: a quote here is never closed"));
}

}  // namespace
}  // namespace foreload
