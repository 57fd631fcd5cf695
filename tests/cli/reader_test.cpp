#include "cli/reader/temporary_file.hpp"
#include "tests/cli/read_text.hpp"

namespace foreload {
namespace {

using namespace std::literals;

TEST(Reader, GivesTheSameForEveryShapeOfTable) {
  for (const auto* text : {
           "timestamp,value\n1710417600,1.5\n1710417601,2\n",
           "\xEF\xBB\xBFtimestamp,value\r\n1710417600,1.5\r\n1710417601,2",
           "timestamp,value\r1710417600,1.5\r1710417601,2\r",
           "TIMESTAMP;value\n1710417600;1,5\n1710417601;2\n",
           "timestamp\tvalue\n1710417600\t1.5\n1710417601\t2\n",
           "  timestamp  value\n 1710417600    1,5\n 1710417601      2\n",
           "sep=;\ntimestamp;value\n1710417600;1.5\n1710417601;2\n",
           "\"timestamp\",\"value\"\n\"1710417600\",\"1,5\"\n\"1710417601\", \"2\"\n",
           "web1, March\n2024-03-14,\n,\ntime,value\n1710417600,1.5\n,\n\n1710417601,2\n",
           "time,value\n1710417600,1.5\ntime,value\n# again\n1710417601,2\nTotal,3.5\n",
           "1710417600,1.5\n1710417601,2\n",
           ",timestamp,value\n0,1710417600,1.5\n1,1710417601,2\n",
           "0,1710417600,1.5\n1,1710417601,2\n",
           "value,time,host,\n1.5,1710417600000,web1,\n2,1710417601000,web1,\n",
           "timestamp,value\n1710417601,2\n1710417600,1.5\n",
           "date;time;value\n14.03.2024;12:00:00;1,5\n14.03.2024;12:00:01;2\n",
           "time value\n2024-03-14 12:00:00 1.5 %\n2024-03-14 12:00:01 2 %\n",
           "time,value\nUTC,percent\n2024-03-14 12:00:00,1.5%\n2024-03-14 12:00:01,2%\n",
       }) {
    EXPECT_EQ(read(text), "value: 0=1.5 1=2") << text;
  }
}

TEST(Reader, FindsTheTimeWhereverItIs) {
  for (const auto* text : {"clock,value,day\n12:00:00,5,2024-03-14\n12:00:01,6,2024-03-14\n",
                           "web 1\n1710417600,5\n1710417601,6\n"}) {
    EXPECT_EQ(read(text), "value: 0=5 1=6") << text;
  }
  EXPECT_THAT(read("0,1710417600,5\n3,1710417601,6\n"), HasSubstr("column 3: 0=5 1=6"));
  EXPECT_EQ(read("0,1\n1710417600,5\n"), "1: 0=5");
  EXPECT_EQ(read("created,time\n2024-03-14 12:00,7\n"), "time: 0=7");
  EXPECT_EQ(read("time [ms],v\n0,1\n500,2\n"), "v: 0=1 0.5=2");
  EXPECT_EQ(read("0,2000000000\n1,2000000001\n"), "value: 0=2000000000 1=2000000001");
}

TEST(Reader, KeepsASingleColumnWholeWithItsGaps) {
  EXPECT_EQ(read("load\n10,25\n11,5\n"), "load: 0=10.25 1=11.5");
  EXPECT_EQ(read("load\nNaN\n1\n\"\"\n#DIV/0!\n2\n"), "load: 0=nan 1=1 2=nan 3=nan 4=2");
}

TEST(Reader, KeepsHostsApart) {
  EXPECT_EQ(read("time,host,v\n1,a,1\n2,b,90\n3,a,2\n"), "a: 1=1 3=2; b: 2=90");
}

/// Rows for 300 minutes, which is more than are looked at first.
std::string table_of_minutes(std::string_view header, const std::function<std::string(int)>& rows) {
  std::string text = fmt::format("{}\n", header);
  for (int minute = 0; minute < 300; ++minute) text += rows(60 * minute);
  return text;
}

TEST(Reader, FindsWhatTellsSeriesApartAnywhereInTheFile) {
  const auto names_in = [](const std::string& text) {
    Scratch folder;
    return fmt::format("{}",
                       fmt::join(Input(folder.write("f", text), in_utc()).list_series(), ";"));
  };
  const auto box = [](const char* name) {
    return [name](int time) {
      return fmt::format("{},{},{},{}\n", time, name, time % 420 == 0 ? "busy" : "ok", time);
    };
  };
  EXPECT_EQ(names_in(table_of_minutes("t,box,state,v", box("x")) + table_of_minutes("", box("y"))),
            "x v;y v");
  EXPECT_EQ(names_in(table_of_minutes("t,box,state,v", box("x"))), "v");
  EXPECT_EQ(names_in("host,v\na,1\nb,2\n"), "a v;b v");
  EXPECT_EQ(names_in(table_of_minutes(
                "t,phase,v",
                [](int time) { return fmt::format("{0},x,{0}\n{1},y,{1}\n", time, time + 30); })),
            "v");
  EXPECT_EQ(names_in(table_of_minutes(
                "t,gpu,v", [](int time) { return fmt::format("{0},0,{0}\n{0}.003,1,7\n", time); })),
            "gpu=0 v;gpu=1 v");
  EXPECT_EQ(
      names_in(table_of_minutes(
          "t,box,v", [](int time) { return fmt::format("{},x,1\n{},y,9\n", time, time + 7); })),
      "x v;y v");
  EXPECT_EQ(names_in(table_of_minutes(
                "t,core,v", [](int time) { return fmt::format("{0},0,{0}\n{0},1,7\n", time); })),
            "core=0 v;core=1 v");
  EXPECT_EQ(names_in(table_of_minutes(
                "t,a,b,v",
                [](int time) { return fmt::format("{0},x,p,1\n{0},x,q,2\n{0},y,p,3\n", time); })),
            "x p v;x q v;y p v");
}

TEST(Reader, AsksAboutRepeatedTimesThatNothingTellsApart) {
  const auto* const text = "t,v\n1,1\n2,2\n1,8\n2,9\n";
  EXPECT_THAT(read(text), AllOf(HasSubstr("--key"), HasSubstr("--keep-repeats")));
  ReadOptions options = in_utc();
  options.keep_repeats = true;
  EXPECT_EQ(read(text, options), "v: 1=1 1=8 2=2 2=9");
  EXPECT_EQ(read("t,v\n1,1\n2,2\n1,1\n2,2\n"), "v: 1=1 1=1 2=2 2=2");
  options.keys = {"n"};
  EXPECT_EQ(read("t,n,v\n1,0,1\n2,1,2\n", options), "n=0: 1=1; n=1: 2=2");
}

TEST(Reader, TakesAMonthAsItsFirstInstant) {
  for (const auto* rows :
       {"2023-12,1\n2024-01,2", "12/2023,1\n01/2024,2", "Dec 2023,1\nJanuary 2024,2",
        "Dec-23,1\nJan-24,2", "2023-Dec,1\n2024 Jan,2", "23-Dec,1\n24-Jan,2",
        "déc. 2023,1\njanv. 2024,2", "202312,1\n202401,2", "2023M12,1\n2024M01,2",
        "2023年12月,1\n2024年1月,2", "01/12/2023,1\n01/01/2024,2"}) {
    EXPECT_EQ(read("Month,v\n"s + rows), "v: -9028800=1 -6350400=2") << rows;
  }
  EXPECT_EQ(read("Month\tv\nDec 2023\t100\nJan 2024\t200\n"), "v: -9028800=100 -6350400=200");
  EXPECT_EQ(read("Month,v\n2023-12,\n2024-01,2\n"), "v: -9028800=nan -6350400=2");
  EXPECT_EQ(read("Year,Month,v\n2023,12,1\n2024,Jan,2\n"), "v: -9028800=1 -6350400=2");
  EXPECT_EQ(read("Month,v\n2024-Mar,1\n"), "v: -1166400=1");
  EXPECT_EQ(read("date,hour,v\n2024-03-14,12,1\n2024-03-14,24,2\n"), "v: 0=1 43200=2");
  EXPECT_EQ(read("year,month,day,hour,v\n2024,3,14,12,1\n"), "v: 0=1");
  EXPECT_THAT(read("day,v\nJan-23,1\nJan-24,2\n"), HasSubstr("--year"));
}

TEST(Reader, TakesNumbersForDurationsOnlyOnEvidence) {
  EXPECT_THAT(read_runs("start,rows\n1710417600,70852\n"), HasSubstr("--duration-unit"));
  EXPECT_THAT(read_runs("start,duration\n1710417600000,70852\n"), HasSubstr("--duration-unit"));
  EXPECT_EQ(read_runs("start,rows\n1710417600,829\n", with(&ReadOptions::duration_unit, 1e-3)),
            "rows: 0=0.829");
  EXPECT_EQ(read_runs("start,end,duration\n1710417600,1710417671,70852\n"), "duration: 0=70.852");
  EXPECT_EQ(read_runs("start,end,took\n1710417600,1710423000,1:30\n"), "end: 0=5400");
  EXPECT_EQ(read_runs("start,took,rc,ok\n1710417600,5,0,1\n1710417601,5,2,1\n1710417602,5,0,0\n"),
            "took: 0=5 1=nan 2=nan");
  std::string log = "start,what,duration\n";
  for (int run = 0; run < 4; ++run)
    log += fmt::format("171041760{0},x,1{0}\n171041761{0},y,90{0}\n", run);
  EXPECT_EQ(read_runs(log), "x: 0=10 1=11 2=12 3=13; y: 10=900 11=901 12=902 13=903");
}

TEST(Reader, RefusesRowsThatWouldBeMisread) {
  EXPECT_THAT(read("1710417600,200m\n1710417601,9m\n"), HasSubstr(R"("200m" is not a number)"));
  EXPECT_THAT(read("time a b\n1 1 2\n2 2\n3 1 2\n"),
              HasSubstr("f:3: only 2 of the table's 3 cells"));
  EXPECT_THAT(read("t,v\n1710417600,1\n1710417601,1\n17104"), HasSubstr("f:4: only 1 of"));
  EXPECT_THAT(read("time,a,b\n1,1,2\ntime,b,a\n2,2,1\n"), HasSubstr("f:3: this header"));
}

TEST(Reader, DecodesUtf16AndCodePages) {
  std::string utf16 = "\xFF\xFE";
  for (const char c : "time\tcaf\xE9\r\n1\t5\r\n"sv) utf16.append({c, '\0'});
  EXPECT_EQ(read(utf16), "café: 1=5");
  EXPECT_EQ(read("time;caf\xE9\n1;5\xA0"
                 "000\n"),
            "café: 1=5000");
  EXPECT_EQ(read("time;\xD6\xCF\n1;5\n", with(&ReadOptions::encoding, "CP1251"s)), "ЦП: 1=5");
}

TEST(Reader, KnowsTheUsualSpellingsOfATime) {
  for (const auto* time : {"1710417600",
                           "1710417600000",
                           "1710417600000000",
                           "1710417600000000000",
                           "1.7104176e9",
                           "2024-03-14T12:00:00Z",
                           "2024-03-14t13:00:00.000+01:00",
                           "2024-03-14 07:00:00 -0500",
                           "2024-03-14 12:00",
                           "2024/3/14 12:00:00",
                           "14.03.2024 12:00:00",
                           "14/03/2024 12:00",
                           "3/14/24 12:00:00 PM",
                           "3/14/2024 5:00 am PDT",
                           "14-Mar-2024 12:00:00",
                           "20240314120000",
                           "2024031412",
                           "2024/3/14 下午 12:00:00",
                           "14 de marzo de 2024 12:00",
                           "20240314T120000Z",
                           "March 14th, 2024 at 12:00",
                           "Thu, 14 Mar 2024 12:00:00 GMT",
                           "Thu Mar 14 13:00:00 CET 2024",
                           "14/Mar/2024:17:30:00 +0530",
                           "2024年3月14日 12:00:00",
                           "Thu Mar 14 2024 13:00:00 GMT+0100 (Central European Standard Time)"}) {
    EXPECT_EQ(read(fmt::format("time,v\n\"{}\",1\n", time)), "v: 0=1") << time;
  }
  EXPECT_EQ(read("date,v\n45365.5,1\n"), "v: 0=1");
  EXPECT_EQ(read("time,v\n\"2024-03-14 12:00:00,25\",1\n"), "v: 0.25=1");
  EXPECT_EQ(read("time,v\n23:59:59,1\n00:00:00,2\n"), "v: 86399=1 86400=2");
}

TEST(Reader, FollowsAZoneThroughItsRepeatedHourInEitherOrder) {
  const auto berlin = with(&ReadOptions::timezone, "Europe/Berlin"s);
  const std::string expected = "v: 19569600=1 19571400=2 19573200=3 19575000=4 19576800=5";
  EXPECT_EQ(read("t,v\n2024-10-27 02:00,1\n2024-10-27 02:30,2\n2024-10-27 02:00,3\n"
                 "2024-10-27 02:30,4\n2024-10-27 03:00,5\n",
                 berlin),
            expected);
  EXPECT_EQ(read("t,v\n2024-10-27 03:00,5\n2024-10-27 02:30,4\n2024-10-27 02:00,3\n"
                 "2024-10-27 02:30,2\n2024-10-27 02:00,1\n",
                 berlin),
            expected);
  EXPECT_THAT(read("t,v\n2024-03-31 02:30,1\n", berlin), HasSubstr("never happened"));
  EXPECT_EQ(read("t,v\n2024-03-14 17:30,1\n", with(&ReadOptions::timezone, "+05:30"s)), "v: 0=1");
}

TEST(Reader, ConvertsUnits) {
  const std::map<std::string, double> values{
      {"12.5%", 12.5},     {"3 MiB", 3145728},     {"1.5kB/s", 1500}, {"2 Mb/s", 2e6},
      {"250 ms", 0.25},    {"2 mins", 120},        {"1.2 K", 1200},   {"1 234,5", 1234.5},
      {"1,234.5", 1234.5}, {"1.234.567", 1234567}, {"−4", -4},        {"+1,5E+3", 1500},
      {"1'000", 1000}};
  for (const auto& [text, value] : values) {
    EXPECT_EQ(parse_quantity(text).value_or(Quantity{}).value(), value) << text;
  }
  for (const auto* text : {"", "%", "1 2", "1,23,4", "5 m", "12abc", "0x10", "1e999", "."}) {
    EXPECT_FALSE(parse_quantity(text)) << text;
  }
}

TEST(Reader, KeepsEmptyAndNanCellsAsGaps) {
  EXPECT_EQ(read("t,v\n1,\n2,NaN\n3,5\n4,null\n5\n"), "v: 1=nan 2=nan 3=5 4=nan 5=nan");
}

TEST(Reader, LetsLaterRowsSettleWhatEarlierOnesLeaveOpen) {
  std::string dates = "t,v\n";
  std::string numbers = "t,v\n";
  for (int row = 0; row < 300; ++row) {
    dates += fmt::format("03/12/2024 12:{}:{:02},1\n", 10 + row / 60, row % 60);
    numbers += fmt::format("{},\"1,234\"\n", row);
  }
  EXPECT_THAT(read(dates + "03/14/2024 12:00:00,2\n"), testing::StartsWith("v: -172200=1"));
  EXPECT_THAT(read(numbers + "300,\"1,5\"\n"), testing::StartsWith("v: 0=1.234 "));
  EXPECT_THAT(read(numbers + "300,\"1,234.5\"\n"), testing::StartsWith("v: 0=1234 "));
}

TEST(Reader, NamesTheFlagThatSettlesAnAmbiguity) {
  const auto* const dates = "t,v\n03/04/2024 12:00,1\n";
  EXPECT_THAT(read(dates), AllOf(HasSubstr("f:2:"), HasSubstr("--date-order")));
  EXPECT_EQ(read(dates, with(&ReadOptions::date_order, DateOrder::mdy)), "v: -864000=1");
  const auto* const numbers = "t;v\n1;987\n2;1.234\n";
  EXPECT_THAT(read(numbers), AllOf(HasSubstr("f:3:"), HasSubstr("--decimal")));
  EXPECT_EQ(read(numbers, with(&ReadOptions::decimal_mark, DecimalMark::comma)), "v: 1=987 2=1234");
  const auto* const yearless = "t,v\nMar 14 12:00:00,1\n";
  EXPECT_THAT(read(yearless), HasSubstr("--year"));
  EXPECT_EQ(read(yearless, with(&ReadOptions::year, 2024)), "v: 0=1");
  const auto* const two_times = "from,to,v\n2024-03-01 00:00,2024-03-14 12:00,1\n";
  EXPECT_THAT(read(two_times), HasSubstr("--time-column"));
  EXPECT_EQ(read(two_times, with(&ReadOptions::time_column, "to"s)), "v: 0=1");
  EXPECT_THAT(read("t,v\n2024-03-14 12:00 ZZT,1\n", {}), HasSubstr("--timezone"));
}

TEST(Reader, PicksAColumnByNameOrPartOrNumber) {
  const auto* const text = "time,CPU user,CPU system,7\n1,10,20,30\n";
  const auto pick = [&](const std::string& column) {
    return read(text, with(&ReadOptions::column, column));
  };
  EXPECT_EQ(pick("cpu USER"), "CPU user: 1=10");
  EXPECT_EQ(pick("sys"), "CPU system: 1=20");
  EXPECT_EQ(pick("2"), "CPU system: 1=20");
  EXPECT_EQ(pick("7"), "7: 1=30");
  EXPECT_EQ(pick("USER cp"), "CPU user: 1=10");
  EXPECT_EQ(read("time,sda busy,sda1 busy\n1,2,3\n", with(&ReadOptions::column, "busy sda"s)),
            "sda busy: 1=2");
  EXPECT_THAT(pick("cpu"), HasSubstr(R"(could be "CPU user" or "CPU system")"));
  EXPECT_THAT(pick("cpu usr"), HasSubstr(R"(did you mean "CPU user"?)"));
}

TEST(Reader, TakesWhatMonitoringToolsWrite) {
  EXPECT_EQ(
      read("\"Dstat 0.7.4 CSV output\"\n\"Cmdline:\",\"dstat -t\",\"Date:\",\"01 Mar 2024 09:00:00 "
           "CST\"\n"
           "\"system\",\"total cpu usage\",\n\"time\",\"usr\",\"sys\"\n01-03 12:00:00,1.250,2\n"),
      "usr: -1123200=1.25; sys: -1123200=2");
  EXPECT_EQ(read("procs --cpu--\n r us sy\n 1 20  3\nprocs --cpu--\n r us sy\n 2 30  4\n"),
            "r: 0=1 1=2; us: 0=20 1=30; sy: 0=3 1=4");
  EXPECT_EQ(read("# hostname;interval;timestamp;CPU;%user\nw;1;2024-03-14 12:00:00 UTC;-1;5.00\n"
                 "w;1;2024-03-14 12:00:00 UTC;0;6.00\nw;-1;2024-03-14 12:00:01 "
                 "UTC;LINUX-RESTART\t(2 CPU)\n"
                 "w;1;2024-03-14 12:00:02 UTC;-1;7.00\nw;1;2024-03-14 12:00:02 UTC;0;8.00\n"),
            "w -1: 0=5 2=7; w 0: 0=6 2=8");
  EXPECT_EQ(read("Series;Time;Value\na;2024-03-14T12:00:00Z;1\nb;2024-03-14T12:00:05Z;2\n"),
            "a: 0=1; b: 5=2");
  EXPECT_EQ(read(R"({"status":"success","data":{"resultType":"matrix","result":[
                    {"metric":{"__name__":"up","job":"a"},"values":[[1710417600.5,"1"],[1710417601,"NaN"]]}]}})"),
            R"(up{job="a"}: 0.5=1 1=nan)");
}

TEST(Reader, NamesTheLineAndTheCauseOfAFault) {
  EXPECT_THAT(read("t,v\n1,1\n2,oops\n3,1\n"), HasSubstr(R"(f:3: "oops" is not a number)"));
  EXPECT_THAT(read("t,v\n1,oops\n2,1\n3,1\n"), HasSubstr(R"(f:2: "oops" is not a number)"));
  EXPECT_THAT(read("t,v\n1,1\nsoon,2\n3,1\n"), HasSubstr(R"(f:3: "soon" is not a time)"));
  EXPECT_THAT(read("t,v\nsoon,2\n2,1\n3,1\n"), HasSubstr(R"(f:2: "soon" is not a time)"));
  EXPECT_THAT(read("t,v\n1,1\n2,1\n3,1,5\n"), HasSubstr("f:4: 3 cells where the table has 2"));
  EXPECT_THAT(read("t,v\n1,1,5\n2,1,25\n3,2,5\n"), HasSubstr("cells where the table has 2"));
  EXPECT_THAT(read("t,v\n1,1 MB\n2,1 ms\n"), HasSubstr("another kind of unit"));
  EXPECT_THAT(read("t,v\n1,1e200\n"), HasSubstr("over the limit"));
  EXPECT_THAT(read("t,v\n1,\n"), HasSubstr("only gaps"));
  EXPECT_THAT(read("timestamp,value\n"), HasSubstr("no rows of numbers"));
  EXPECT_THAT(read("\n"), HasSubstr("is empty"));
  EXPECT_THAT(read("PK\x03\x04"), HasSubstr("save it as CSV"));
  EXPECT_THAT(read(R"({"status":"error","error":"bad query"})"), HasSubstr("bad query"));
  EXPECT_THAT(read(R"({"data":{"result":[{"values":[[1,)"), HasSubstr("not an answer from"));
  EXPECT_THAT(read(R"([{"when":1,"load":2}])"), HasSubstr("convert it to CSV"));
  EXPECT_THAT(read("\x1F\x8B\x08"), HasSubstr("cut short"));
}

TEST(Reader, RefusesWhatIsPastItsLimits) {
  std::string wide = "1";
  for (int column = 0; column <= 10'000; ++column) wide += ",1";
  EXPECT_THAT(read(wide), HasSubstr("the limit is 10000"));
  EXPECT_THAT(read(std::string(2 << 20, '1')), HasSubstr("over the limit of 1 MiB"));
  EXPECT_THAT(read("{\"a\":" + std::string(100'000, '[')), HasSubstr("nested too deeply"));

  Scratch folder;
  const std::string huge = folder.write("huge", "1,1\n");
  std::filesystem::resize_file(huge, max_input_bytes + 1);
  EXPECT_THAT(error_of([&] { return Input(huge, {}); }), HasSubstr("over the limit of 1 GiB"));
}

}  // namespace
}  // namespace foreload
