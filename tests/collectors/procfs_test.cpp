#include <sys/stat.h>

#include "collectors/counter.hpp"
#include "collectors/cpu.hpp"
#include "collectors/pressure.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/scratch.hpp"

namespace foreload {
namespace {

using namespace std::chrono_literals;

std::optional<CpuUse> use_between(const std::string& before, const std::string& after,
                                  const std::string& cpus_after = "cpu0 1\ncpu2 1\n") {
  return cpu_use(parse_stat("cpu " + before + "\ncpu0 1\ncpu2 1\n"),
                 parse_stat("cpu " + after + "\n" + cpus_after), 1s);
}

std::optional<double> busy_between(const std::string& before, const std::string& after) {
  const auto use = use_between(before, after);
  return use ? std::optional(use->busy) : std::nullopt;
}

TEST(Cpu, CountsStealAsUsedIowaitAsIdleAndGuestTimeOnce) {
  const CpuUse use =
      use_between("0 0 0 0 0 0 0 0 0 0", "60 10 10 70 30 0 0 20 50 10").value_or(CpuUse{});
  EXPECT_DOUBLE_EQ(use.busy, 0.5);
  EXPECT_THAT(use.steal, about(0.1));
}

TEST(Cpu, ClampsASmallFall) {
  EXPECT_THAT(busy_between("0 0 0 500 500", "50 0 0 650 490"), about(0.25));
}

TEST(Cpu, LeavesAGapWhereReadsCannotBeCompared) {
  EXPECT_EQ(busy_between("0 0 0 900", "0 0 0 900"), std::nullopt) << "no tick passed";
  EXPECT_EQ(busy_between("0 0 0 900", "99 0 0 500"), std::nullopt) << "a migration";
  EXPECT_EQ(busy_between("0 0 0 900", "90000 0 0 999"), std::nullopt) << "a leap";
  EXPECT_FALSE(use_between("0 0 0 900", "50 0 0 950", "cpu0 1\n")) << "a CPU went offline";
}

TEST(Cpu, OutlivesGarbageInSteal) {
  const CpuUse use =
      use_between("0 0 0 0 0 0 0 5", "50 0 0 150 0 0 0 1844674407370").value_or(CpuUse{});
  EXPECT_DOUBLE_EQ(use.busy, 0.25);
  EXPECT_EQ(use.steal, std::nullopt);
}

TEST(Parsers, StatMayHaveBlankLines) {
  EXPECT_EQ(parse_stat("\ncpu  1 2 3 4 5 6 7 8\n\ncpu0 1\nintr 0 0\n").ticks[CpuTimes::steal], 8);
}

TEST(Parsers, MeminfoIsReadByKeyWithOrWithoutMemAvailable) {
  EXPECT_EQ(parse_meminfo("HugePages_Total: 0\nMemAvailable: 3 kB\nMemTotal: 4 kB\n").available,
            3072);
  EXPECT_EQ(
      parse_meminfo("MemTotal: 9 kB\nMemFree: 1 kB\nSwapCached: 5 kB\nCached: 2 kB\n").available,
      3072);
}

TEST(Parsers, DiskstatsHasFourteenColumnsOrMore) {
  std::vector<DeviceRow> rows;
  parse_diskstats("104 0 cciss/c0d0 1 2 3 4 5 6 7 8 9 10 11\n8 0 sda 1 2 3 4 5 6 7 8 9 10 11 12\n",
                  rows);
  ASSERT_EQ(rows.size(), 2);
  EXPECT_EQ(rows[0].name, "cciss/c0d0");
  EXPECT_THAT(rows[1].counters, ElementsAre(10, 3, 7));
}

TEST(Parsers, AnInterfaceNameEndsAtTheLastColon) {
  std::vector<DeviceRow> rows;
  parse_net_dev("a|b\nc|d\nibr10:30:12345678 0 0 0 0 0 0 0 9 0 0 0 0 0 0 0\n", rows);
  ASSERT_EQ(rows.size(), 1);
  EXPECT_EQ(rows[0].name, "ibr10:30");
  EXPECT_THAT(rows[0].counters, ElementsAre(12345678, 9, 0));
}

TEST(Parsers, NameTheLineAndTheWord) {
  std::vector<DeviceRow> rows;
  EXPECT_EQ(error_of([] { parse_stat("\ncpu 1 x 3 4"); }), R"(line 2: "x" is not a count)");
  EXPECT_EQ(error_of([] { parse_stat(""); }), R"(no "cpu" line)");
  EXPECT_EQ(error_of([] { parse_meminfo("MemFree: 1 kB"); }), "no MemTotal");
  EXPECT_EQ(error_of([&] { parse_diskstats("8 0 sda 1 2", rows); }), "line 1 ends too soon");
  EXPECT_THAT(error_of([] { parse_pressure("full total=1"); }), HasSubstr("some"));
}

TEST(Counter, TakesAFallAsAReset) {
  Counter counter;
  EXPECT_EQ(counter.advance(5000), std::nullopt);
  EXPECT_EQ(counter.advance(10), std::nullopt);
  EXPECT_EQ(counter.advance(30), 20);
  EXPECT_EQ(counter.advance(6000), 5970);
}

TEST(Counter, IgnoresTheLeapBackFromPassingZeros) {
  Counter counter;
  for (const unsigned value : {5000U, 0U, 0U}) counter.advance(value);
  EXPECT_EQ(counter.advance(5300), std::nullopt);
  EXPECT_EQ(counter.advance(5400), 100);
}

TEST(Pressure, IsAShareOfTimeWhereTheKernelHasIt) {
  Scratch procfs;
  EXPECT_FALSE(PressureCollector::supported(procfs.path(""), "io"));
  PressureCollector collector(procfs.path(""), "io");
  for (const char* total : {"1000000", "1500000"}) {
    procfs.write("pressure/io", fmt::format("some avg10=9.00 total={}\nfull total=7\n", total));
    collector.read(2s);
  }
  std::vector<Reading> readings;
  collector.report(readings);
  EXPECT_THAT(readings.at(0).value, about(0.25));
}

TEST(KernelFile, ReadsPastThePageAtWhichTheKernelStops) {
  KernelFile maps("/proc/self/smaps");
  EXPECT_GT(maps.read().size(), 3 * 4096);
  EXPECT_THAT(std::string(maps.read()), HasSubstr("[stack]"));
}

TEST(KernelFile, FollowsAFileThatIsReplacedOrRemoved) {
  Scratch folder;
  KernelFile file(folder.write("stat", std::string(100'000, 'x')));
  EXPECT_EQ(file.read().size(), 100'000);
  folder.remove("stat");
  EXPECT_THAT(error_of([&] { file.read(); }), HasSubstr("/stat: No such file"));
  ASSERT_EQ(mkfifo(folder.path("stat").c_str(), 0600), 0);
  EXPECT_THAT(error_of([&] { file.read(); }), HasSubstr("cannot read"));
  folder.write("stat", "cpu x");
  EXPECT_THAT(error_of([&] { file.parse(parse_stat); }), HasSubstr("/stat: line 1"));
}

}  // namespace
}  // namespace foreload
