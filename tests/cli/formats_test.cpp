#include "tests/cli/read_text.hpp"

namespace foreload {
namespace {

using namespace std::literals;

/// With no `--timezone`, so that a zone in the file counts.
std::string read_zoned(std::string_view text) {
  return read(text, {});
}

std::string under_banner(std::string_view rows, std::string_view date = "03/14/2024") {
  return fmt::format("Linux 6.1.0 (web) \t{} \t_x86_64_\t(2 CPU)\n\n{}", date, rows);
}

TEST(Sar, ReadsEachLocalesDateClockAndDecimalMark) {
  for (const auto& [date, clock, value] : std::vector<std::array<const char*, 3>>{
           {"03/14/2024", "12:00:01 PM", "1.5"},
           {"03/14/24", "12:00:01", "1.5"},
           {"14/03/2024", "12:00:01", "1,5"},
           {"14.03.2024", "12.00.01", "1,5"},
           {"2024年03月14日", "12時00分01秒", "1.5"},
           {"2024년 03월 14일", "12시 00분 01초", "1.5"},
           {"Thursday 14 March 2024", "12:00:01 PM IST", "1.5"}}) {
    const auto rows = fmt::format("{0} CPU %user\n{0} all {1}\nMoyenne : all 9\n", clock, value);
    EXPECT_EQ(read(under_banner(rows, date)), "%user: 1=1.5") << date;
  }
}

TEST(Sar, TakesEachSectionThroughMidnightAndARestart) {
  EXPECT_EQ(
      read(under_banner("11:50:00 PM tps\n11:59:59 PM 1\n12:00:01 AM 2\nAverage: 9\n"
                        "11:50:00 PM IFACE rxkB/s\n11:59:59 PM lo 3\n12:00:01 AM lo 4\n"
                        "12:05:00 AM LINUX RESTART (2 CPU)\n12:05:00 AM tps\n12:10:00 AM 5\n")),
      "tps: 43199=1 43201=2 43800=5; lo rxkB/s: 43199=3 43201=4");
}

TEST(Sar, KeepsHostsAndSectionsWithOneColumnApart) {
  EXPECT_EQ(read(under_banner("12:00:00 a/s x/s\n12:00:01 1 2\n12:00:00 b/s x/s\n12:00:01 3 4\n")),
            "a/s: 1=1; x/s: 1=2; b/s: 1=3; x/s (with b/s): 1=4");
  EXPECT_EQ(read(under_banner("12:00:00 tps\n12:00:01 1\n") +
                 "Linux 6.1.0 (db) 03/14/2024\n12:00:00 tps\n12:00:01 2\n"),
            "web: 1=1; db: 1=2");
  EXPECT_EQ(read("SunOS a 5.10 Generic sun4u 03/14/2024\n12:00:00 device %busy\n12:00:01 md0 1\n"
                 "         md1 2\nAverage md0 9\n         md1 9\n"),
            "md0: 1=1; md1: 1=2");
}

TEST(Sar, AsksForTheDateOrderUnlessTheFileOrItsLocaleSettlesIt) {
  const auto* const rows = "12:00:00 tps\n12:00:00 1\n";
  EXPECT_THAT(read(under_banner(rows, "03/04/24")), HasSubstr("--date-order"));
  EXPECT_EQ(read(under_banner(rows, "03/04/24") + under_banner(rows, "03/14/24")),
            "tps: -864000=1 0=1");
  EXPECT_EQ(read(under_banner("12:00:00 PM tps\n12:00:00 PM 1\n", "03/04/2024")), "tps: -864000=1");
}

TEST(Sar, PassesOverOnlyALastLineThatIsCutShort) {
  EXPECT_EQ(read(under_banner("12:00:00 a b\n12:00:01 1 2.0k\n12:00:02 3")), "a: 1=1; b: 1=2048");
  EXPECT_THAT(read(under_banner("12:00:00 a b\n12:00:01 1\n12:00:02 3 4\n")),
              HasSubstr("f:4: only 1 of"));
  EXPECT_THAT(read_runs(under_banner("12:00:00 a\n12:00:01 1\n")), HasSubstr("no runs"));
}

TEST(Mpstat, KeepsNodesApartFromProcessors) {
  EXPECT_EQ(
      read(under_banner("12:00:00 CPU %usr\n12:00:01 all 1\n12:00:00 NODE %usr\n12:00:01 all 2\n")),
      "all: 1=1; NODE all: 1=2");
}

TEST(JoinedReports, AreKeptApartByHost) {
  EXPECT_THAT(read("a: r b us\nb: r b us\na: 1 1 1\nb: 1 1 5\nb: 1 1 6\na: 1 1 2\n"),
              AllOf(HasSubstr("a us: 0=1 1=2"), HasSubstr("b us: 0=5 1=6")));
  const auto dstat = [](const char* host) {
    return fmt::format(
        "Host:,{}\nCmdline:,dstat,Date:,14 Mar 2024 12:00:00\nepoch,cpu\nepoch,usr\n1710417600,1\n",
        host);
  };
  EXPECT_EQ(read(dstat("a") + dstat("b")), "a: 0=1; b: 0=1");
  const auto sorted_nmon = [](int second) {
    return fmt::format(
        "AAA,host,a\nAAA,progname,nmon\nMEM,M,free\nMEM,T0001,1\nZZZZ,T0001,12:00:0{},14-MAR-"
        "2024\n",
        second);
  };
  EXPECT_EQ(read(sorted_nmon(0) + sorted_nmon(1)), "free: 0=1 1=1");
}

TEST(Pidstat, NamesAProcessByItsCommandAndNotByWhereItRan) {
  EXPECT_EQ(
      read(under_banner("12:00:00 UID PID %CPU CPU Command\n12:00:01 0 7 1.5 0 nginx: worker\n"
                        "12:00:01 0 8 2 0 sh\n12:00:02 0 7 3 1 nginx: worker\n")),
      "nginx: worker 7: 1=1.5 2=3; sh 8: 1=2");
  EXPECT_EQ(read(under_banner("# Time UID PID %CPU Command\n 1710417601 0 7 4 sh\n")), "%CPU: 1=4");
}

TEST(Iostat, ReadsEachLayoutWithOrWithoutTimes) {
  EXPECT_EQ(read(under_banner("Time: 11:59:59 PM\nDevice: r/s\nvery-long\n  1\nTime: 12:00:01 AM\n"
                              "Device: r/s\nvery-long\n  2\n")),
            "r/s: 43199=1 43201=2");
  EXPECT_EQ(
      read(under_banner("2024-03-14T13:00:00+0100\n r/s Device\n 1 sda\n w/s Device\n 2 sda\n")),
      "r/s: 0=1; w/s: 0=2");
  EXPECT_EQ(read(under_banner(
                "avg-cpu: %user\n 1\nDevice r/s\nsda 2\navg-cpu: %user\n 3\nDevice r/s\nsda 4\n",
                "03/04/24")),
            "avg-cpu %user: 0=1 1=3; sda r/s: 0=2 1=4");
}

TEST(Sadf, ReadsEachSectionUnderItsOwnHeader) {
  EXPECT_EQ(read("# hostname;interval;timestamp;tps\nw;1;1710417600;5\n"
                 "# hostname;interval;timestamp;IFACE;rxkB/s\nw;1;1710417600;lo;6,5\n"),
            "w tps: 0=5; w lo rxkB/s: 0=6.5");
  EXPECT_EQ(read("w\t1\t2024-03-14 12:00:00 UTC\tall\t%user\t5\n"), "%user: 0=5");
}

TEST(Nmon, ReadsSortedAndJoinedCaptures) {
  EXPECT_EQ(read("AAA,host,a\nAAA,progname,nmon\nMEM,Memory,free\nMEM,T0001,1\nMEM,T0002,2,3\n"
                 "VM,T0001,4\nVM,T0001,Paging,pgin\nZZZZ,T0001,12:00:00,14-MAR-2024\n"
                 "ZZZZ,T0002,12:00:01,14-MAR-2024\nAAA,progname,nmon\nAAA,host,a\n"
                 "AAA,date,14-MAR-2024\nMEM,Memory,free\nZZZZ,T0001,12:01:00\nMEM,T0001,5\n"),
            "MEM free: 0=1 60=5; VM pgin: 0=4");
}

TEST(Vmstat, FindsTheTimeWhereverAScriptPutIt) {
  for (const auto* text :
       {"r b us CET\n1 2 3 2024-03-14 13:00:00\n", "r b us\n1 2 3 2024-03-14 21:00:00 JST\n",
        "[2024-03-14T12:00:00Z] r b us\n[2024-03-14T12:00:00Z] 1 2 3\n",
        "1710417600 r b us\n1710417600 1 2 3\n",
        "zzz ***Thu Mar 14 05:00:00 AM PDT 2024\nr b us\n1 2 3\n",
        "Do 14. Mär 13:00:00 CET 2024\nr b us\n1 2 3\n",
        "jeu. 14 mars 2024 13:00:00 CET\nr b us\n1 2 3\n",
        "2024年 3月 14日 木曜日 21:00:00 JST\nr b us\n1 2 3\n"}) {
    EXPECT_EQ(read_zoned(text), "r: 0=1; b: 0=2; us: 0=3") << text;
  }
  EXPECT_THAT(read("14 gru 2024 12:00:00\nr b us\n1 2 3\n"), HasSubstr("f:1:"));
  EXPECT_THAT(read("r b us\n1 2 3\n2024-03-14 12:00:00\n1 2 3\n"), HasSubstr("have none"));
}

TEST(Dstat, TakesTheYearAndTheZoneFromEachTitle) {
  EXPECT_EQ(read_zoned("\"Cmdline:\",\"dstat\",\"Date:\",\"31 Dec 2023 23:59:59 JST\"\n"
                       "\"system\",\"load avg\"\n\"time\",\"1m\"\n01-01 00:00:00,1\n"
                       "\"Cmdline:\",\"dstat\",\"Date:\",\"14 Mar 2024 13:00:00 CET\"\n"
                       "\"system\",\"io\",\"load avg\"\n\"time\",\"read\",\"1m\"\n"
                       "14-03 12:59:59,\n14-03 13:00:00,7,2\n"),
            "1m: -6382800=1 0=2; read: 0=7");
}

TEST(Dstat, NamesAColumnByItsGroupWhereSeveralHaveOne) {
  const auto* const screen =
      "----system---- --net/eth0- --net/eth1- -system- -most-expensive-\n"
      "     time     | recv  send: recv  send|   csw  |  cpu process   \n"
      "14-03 12:00:00|   1k  10B :   0     2M|   12k  |java 2 x      12 missed 2 ticks\n";
  auto options = with(&ReadOptions::year, 2024);
  EXPECT_EQ(read(screen, options),
            "net/eth0 recv: 0=1024; net/eth0 send: 0=10; net/eth1 recv: 0=0; "
            "net/eth1 send: 0=2097152; csw: 0=12000");
  options.column = "send (2)";
  EXPECT_EQ(read(screen, options), "net/eth1 send: 0=2097152");
}

TEST(HeaderZone, IsWarnedOfIfItHasSeveralMeanings) {
  std::string said;
  ReadOptions options;
  options.log = [&](Severity, std::string_view line) { said.append(line) += '\n'; };
  EXPECT_THAT(read("r b us ZZT\n1 2 3 2024-03-14 12:00:00\n", options), HasSubstr("us: "));
  EXPECT_THAT(said, AllOf(HasSubstr("\"ZZT\" is unknown or has several"), HasSubstr("--timezone")));
  EXPECT_EQ(read("r b us CST\n1 2 3 2024-03-14 20:00:00\n",
                 with(&ReadOptions::timezone, "Asia/Shanghai"s)),
            "r: 0=1; b: 0=2; us: 0=3");
}

TEST(Perfmon, TakesItsBiasAndItsDateOrder) {
  EXPECT_EQ(
      read_zoned("\"(PDH-TSV 4.0) (India Standard Time)(-330)\"\t\"\\\\A\\x\"\t\"Notes\"\n"
                 "\"03/04/2024 17:30:00.000\"\t\"1.234\"\t\"a b\"\nExiting, please wait...\n"),
      R"(\\A\x: -864000=1.234)");
}

TEST(InfluxDB, ReadsEveryFormOfAnswer) {
  for (
      const auto* text :
      {"#datatype,string,long,dateTime:RFC3339,double,string\n,result,table,_time,_value,host\n"
       ",,0,2024-03-14T12:00:00Z,1,1\n\n,result,table,host,_value,_time\n,,1,2,5,2024-03-14T12:00:"
       "00Z\n",
       "Result: _result\nTable: keys: [host]\n host:string           _time:time  _value:float\n"
       "------------  -------------------  ------------\n"
       "           1  1710417600000000000             1\n"
       "           2  1710417600000000000             5\n",
       "name: m\ntags: host=1\ntime v\n---- -\n1710417600 1\nname: m\ntags: host=2\ntime v\n---- "
       "-\n2024-03-14T12:00:00Z 5\n",
       R"({"results":[{"series":[{"tags":{"host":"1"},"columns":["time","v"],"values":[[1710417600000,1]]},
              {"tags":{"host":"2"},"columns":["time","v"],"values":[[1710417600000,5]]}]}]})",
       "m,host=1 v=1i,s=\"a b\" 1710417600000000000\nm,host=2 v=5 1710417600000000000\n"}) {
    EXPECT_THAT(read(text), testing::MatchesRegex("(m )?host=1: 0=1; (m )?host=2: 0=5")) << text;
  }
  EXPECT_EQ(read("name: m\ntime       a b\n----       - -\n1710417600   2\n"), "b: 0=2");
}

TEST(Graphite, ReadsCsvJsonAndRaw) {
  for (const auto* text :
       {"a.x,2024-03-14 12:00:00,1\na.x,2024-03-14 12:01:00,\n\"sum(b,c)\",2024-03-14 12:00:00,5\n",
        R"j([{"target":"a.x","datapoints":[[1,1710417600],[null,1710417660]]},
            {"target":"sum(b,c)","datapoints":[[5,1710417600]]}])j",
        "a.x,1710417600,1710417720,60|1.0,None\nsum(b,c),1710417600,1710417660,60|5\n"}) {
    EXPECT_EQ(read(text), "a.x: 0=1 60=nan; sum(b,c): 0=5") << text;
  }
}

TEST(Datadog, ReadsCsvAndBothApis) {
  EXPECT_EQ(
      read("value;time;group;query\n1,5;2024-03-14T12:00:00Z;a;q\n2;2024-03-14T12:00:00Z;b;q\n"),
      "q a: 0=1.5; q b: 0=2");
  EXPECT_EQ(read(R"({"series":[{"metric":"m","pointlist":[[1710417600000.0,1]]}],"values":[]})"),
            "value: 0=1");
  EXPECT_EQ(read(R"({"data":{"attributes":{"series":[{"group_tags":["a"],"query_index":0},
                    {"group_tags":["b"],"query_index":0}],"times":[1710417600000],"values":[[1],[2]]}}})"),
            "query 0 a: 0=1; query 0 b: 0=2");
}

TEST(Zabbix, ReadsTablesExportsAndItsApi) {
  for (const auto* text :
       {" itemid |   clock    | value | ns\n--------+------------+-------+---\n"
        "  40001 | 1710417600 | 1 | 7\n  40002 | 1710417601 | 5 | 8\n(2 rows)\n",
        "itemid,clock,value\n,s,percent\n40001,1710417600,1\n40002,1710417601,5\nTotal,,6\n",
        R"({"itemid":40001,"clock":1710417600,"value":1,"type":0}
                              {"itemid":40003,"clock":1710417600,"value":"7","type":1}
                              {"itemid":40002,"clock":1710417601,"value":5,"type":3})",
        R"({"result":[{"itemid":"40001","clock":"1710417600","value":"1"},
                                         {"itemid":"40002","clock":"1710417601","value":"5"}]})"}) {
    EXPECT_EQ(read(text), "40001: 0=1; 40002: 1=5") << text;
    EXPECT_EQ(read(text, with(&ReadOptions::column, "40002"s)), "40002: 1=5");
  }
}

TEST(CloudWatch, JoinsPagesAndKeepsQueriesApart) {
  const auto page = [](std::string_view id, int time, int value) {
    return fmt::format(
        R"({{"MetricDataResults":[{{"Id":"{}","Label":"CPU","Timestamps":[{}],"Values":[{}]}}]}})",
        id, 1710417600 + time, value);
  };
  EXPECT_EQ(read(page("a", 60, 2) + page("b", 0, 5) + page("a", 0, 1)), "a: 0=1 60=2; b: 0=5");
  EXPECT_EQ(
      read(
          R"({"Datapoints":[{"Timestamp":"2024-03-14T12:00:00Z","Sum":1,"ExtendedStatistics":{"p99":2}}]})"),
      "Sum: 0=1; p99: 0=2");
  EXPECT_THAT(read(R"({"MetricDataResults":[{"Timestamps":[1],"Values":[]}]})"),
              HasSubstr("1 times for 0"));
  EXPECT_THAT(read(R"({"Datapoints":[)"), HasSubstr("cut short"));
}

TEST(Rrdtool, ReadsUnknownsAndDecimalCommas) {
  EXPECT_EQ(read("  in out\n\n1710417600: 1,500000e+00 -nan\n1710417900: nan 2.0e+00\n"),
            "in: 0=1.5 300=nan; out: 0=nan 300=2");
}

TEST(K6, GivesEachMetricWholeAndForEachRequestName) {
  const auto* const csv =
      "metric_name,timestamp,metric_value,name,status,scenario\n"
      "http_req_duration,1710417600,100,/a,200,\nhttp_req_duration,1710417600,250,/b,500,\n";
  EXPECT_EQ(
      read(csv),
      "http_req_duration /a: 0=100; http_req_duration: 0=100 0=250; http_req_duration /b: 0=250");
  EXPECT_EQ(read_runs(csv), "http_req_duration /a: 0=0.1; http_req_duration /b: 0=0.25");
  EXPECT_EQ(read(R"({"type":"Metric","data":{"name":"vus","type":"gauge"},"metric":"vus"}
                    {"type":"Point","data":{"time":"2024-03-14T12:00:00Z","value":5,"tags":null},"metric":"vus"})"),
            "metric_value: 0=5");
}

TEST(JMeter, GivesSecondsAndNoValueForAFailure) {
  for (const auto* text :
       {"label,success,elapsed,timeStamp,failureMessage\na,true,829,1710417600000,\n"
        "a,false,5,1710417601000,\"two\nlines, \"\"quoted\"\"\"\n",
        "1710417600000,829,a,200,OK,T 1,text,true,9\n1710417601000,5,a,500,No,T 1,text,false,9\n",
        R"(<?xml version="1.0"?><testResults><httpSample t="829" ts="1710417600000" s="true" lb="a">
           <httpSample t="1" ts="1710417600000" s="true" lb="a-0"/></httpSample>
           <sample t="5" ts="1710417601000" s="false" lb="a"/></testResults>)"}) {
    EXPECT_EQ(read_runs(text), "a: 0=0.829 1=nan") << text;
    EXPECT_EQ(read(text, with(&ReadOptions::column, "a elapsed"s)), "elapsed: 0=829 1=5");
  }
}

TEST(Sacct, TakesEachJobOnceAndOnlyIfItCompleted) {
  for (const auto* text :
       {"JobID|JobName|Start|Elapsed|State|\n1|a|2024-03-14T12:00:00|1-00:00:01|COMPLETED|\n"
        "1.0|a|2024-03-14T12:00:00|00:01|COMPLETED|\n2|b|2024-03-14T12:00:01|00:09|CANCELLED by "
        "7|\n"
        "3|b|Unknown|00:00|PENDING|\n",
        "JobID   JobName Partition               Start                 End      State\n"
        "------- ------- --------- ------------------- ------------------- ----------\n"
        "1             a      main 2024-03-14T12:00:00 2024-03-15T12:00:01  COMPLETED\n"
        "1.batch   batch           2024-03-14T12:00:00 2024-03-15T12:00:01  COMPLETED\n"
        "2             b      main 2024-03-14T12:00:01 2024-03-14T12:00:10 OUT_OF_ME+\n"}) {
    EXPECT_EQ(read_runs(text), "a: 0=86401; b: 1=nan") << text;
  }
}

TEST(Sacct, IsKnownOnceASpreadsheetHasSavedItAgain) {
  EXPECT_EQ(read_runs("jobid;jobname;start;elapsed;state\n1;a;45365,5;01:00;COMPLETED\n1.0;b;45365,"
                      "5;01:00;COMPLETED\n"),
            "a: 0=60");
}

TEST(Sacct, CountsBackFromTheEndIfThereIsNoStart) {
  EXPECT_EQ(read_runs("JobID|JobName|End|Elapsed\n1|a|2024-03-14T12:01:00|01:00\n"), "a: 0=60");
}

TEST(Airflow, KeepsTasksOfOneNameInTwoDagsApart) {
  EXPECT_EQ(
      read_runs("Dag Id,Task Id,Start Date,Duration,State\na,t,2024-03-14 12:00:00+00,5,success\n"
                "b,t,2024-03-14 12:00:00+00,7,success\nb,u,2024-03-14 "
                "12:00:01+00,1,up_for_retry\nb,u,,,queued\n"),
      "a t: 0=5; b t: 0=7; b u: 1=nan");
  EXPECT_EQ(read_runs(R"({"dag_runs":[{"dag_id":"a","start_date":"2024-03-14T12:00:00+00:00",
                         "end_date":"2024-03-14T12:00:05+00:00","state":"success"}]})"),
            "a: 0=5");
}

TEST(GitHub, NamesAWorkflowByItsFileIfEachRunHasItsOwnName) {
  EXPECT_EQ(read_runs("name,path,run_started_at,updated_at,conclusion\nby "
                      "x,w/d.yml,1710417600,1710417601,success\n"
                      "by y,w/d.yml,1710417602,1710417604,success\n"),
            "d.yml: 0=1 2=2");
}

TEST(GitHub, ReadsTheApiAndWhatGhLists) {
  EXPECT_EQ(
      read_runs(
          R"({"total_count":2,"workflow_runs":[{"name":"CI","status":"completed","conclusion":"success",
                  "actor":{"name":"x"},"created_at":"2024-03-13T12:00:00Z","run_started_at":"2024-03-14T12:00:00Z",
                  "updated_at":"2024-03-14T12:01:02Z"},{"name":"CI","status":"in_progress","conclusion":null,
                  "run_started_at":"2024-03-14T12:00:01Z","updated_at":"2024-03-14T12:00:09Z"}]})"),
      "CI: 0=62 1=nan");
  EXPECT_EQ(read_runs("in_progress\t\tFix\tCI\tmain\tpush\t2\t8s\t2024-03-14T12:00:01Z\n"
                      "completed\tsuccess\tAdd\tCI\tmain\tpush\t1\t1m2s\t2024-03-14T12:00:00Z\n"),
            "CI: 1=nan 0=62");
}

}  // namespace
}  // namespace foreload
