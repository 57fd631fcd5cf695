#include <fmt/ranges.h>

#include <nlohmann/json.hpp>

#include "cli/analysis/analysis.hpp"
#include "cli/analysis/group.hpp"
#include "cli/backtest/batch_backtest.hpp"
#include "cli/backtest/duration_backtest.hpp"
#include "cli/forecast/time_to_limit.hpp"
#include "cli/resources/limit_units.hpp"
#include "core/text/hours.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/noise.hpp"
#include "tests/support/scratch.hpp"

namespace foreload {
namespace {

using namespace std::chrono_literals;
using Json = nlohmann::json;

constexpr double midnight = 1'700'006'400;

void ignore(Severity /*severity*/, std::string_view /*line*/) {}

std::string forecast_csv(std::string_view text, std::optional<Seconds> step) {
  const Scratch folder;
  std::string csv;
  GridForecast(Grid::of(Input(folder.write("f", text), {}).load(), step, ignore),
               {"es:alpha=1", Horizon::parse("2")})
      .write_csv([&](std::string_view piece) { csv += piece; });
  return csv.substr(csv.find('\n') + 1);
}

TEST(Forecasts, FallOnMultiplesOfAStepOrContinueTheInputsOwnSpacing) {
  constexpr std::string_view text = "time,a\n1007,4\n1017,4\n1026.9,4\n1037,4\n";
  EXPECT_EQ(forecast_csv(text, std::nullopt), "1047,a,4,4,4\n1057,a,4,4,4\n");
  EXPECT_EQ(forecast_csv(text, 20s), "1040,a,4,4,4\n1060,a,4,4,4\n");
  EXPECT_EQ(forecast_csv("time,a\n0,1\n59,5\n60,3\n", 60s), "120,a,3,3,3\n180,a,3,3,3\n");
}

TEST(Forecasts, CoverEveryColumnAndKeepItsNameText) {
  EXPECT_EQ(forecast_csv("time,=1+1,\"b,\"\"c\"\"\"\n1,1,2\n2,1,\n", std::nullopt),
            "3,'=1+1,1,1,1\n4,'=1+1,1,1,1\n3,\"b,\"\"c\"\"\",2,2,2\n4,\"b,\"\"c\"\"\",2,2,2\n");
}

Trace hourly(const std::string& name, int hours, const std::function<double(int hour)>& value) {
  Trace trace{"f", {name}, 1h, {}};
  for (int hour = 0; hour < hours; ++hour)
    trace.samples.push_back({midnight + 3600 * hour, value(hour)});
  return trace;
}

TEST(Forecasts, SayWhenACapacityIsReachedAndKeepNamesOutOfTheMarkup) {
  const std::vector traces{hourly("<b>", 72, [](int hour) { return hour; })};
  const GridForecast forecast(Grid::of(traces, std::nullopt, ignore),
                              {"auto", Horizon::parse("2d")});
  const auto describe = [&](const std::string& capacity) {
    const Limit limit = WrittenLimit::parse(capacity, false).limit;
    return in_words(plan_row(traces[0], forecast.grid(), limit, forecast.options()), capacity,
                    forecast.options().horizon, Zone("UTC"));
  };
  EXPECT_THAT(describe("95.5"), HasSubstr("reaches 95.5 at 2023-11-19 00:00, in 1d1h"));
  EXPECT_THAT(forecast.html(std::array{GridForecast::LimitNote{describe("1kB")}}),
              AllOf(HasSubstr("&#60;b&#62;"), HasSubstr("does not reach 1kB")));
}

TEST(Forecasts, KeepAShareWithinItsWholeAndStillSayWhenItGetsThere) {
  const std::vector traces{hourly("Use%", 240, [](int hour) { return 66 + hour / 10.0; })};
  const GridForecast forecast(Grid::of(traces, std::nullopt, ignore),
                              {"auto", Horizon::parse("14d")});
  std::string csv;
  forecast.write_csv([&](std::string_view piece) { csv += piece; });
  EXPECT_THAT(csv, testing::EndsWith(",Use%,100,100,100\n"));
  EXPECT_THAT(forecast.peak_in_words(0), HasSubstr("peaks at about 100% within 14d"));
  EXPECT_NEAR(plan_row(traces[0], forecast.grid(), {100}, forecast.options()).seconds_left() / 3600,
              101, 5);
}

TEST(Providers, ThatHaveFallenSilentAreLeftOut) {
  const std::vector traces{hourly("dead", 200, [](int hour) { return hour < 100 ? 1 : NAN; }),
                           hourly("alive", 200, [](int) { return 2; })};
  const GridForecast forecast(Grid::of(traces, std::nullopt, ignore),
                              {"auto", Horizon::parse("1d")});
  EXPECT_THAT(forecast.providers(ignore), ElementsAre(testing::Field(&Provider::name, "alive")));
}

TEST(BatchBacktests, MeasureAgainstBothBaselinesAndByRelativeError) {
  // Every day is twice the one before, so yesterday is always half of what happens.
  const std::vector traces{
      hourly("a", 24 * 6, [](int hour) { return std::ldexp(1 + hour % 24, hour / 24); })};
  const BatchBacktest test({Grid::of(traces, std::nullopt, ignore)},
                           {{"hold", "yesterday"},
                            {Horizon::parse("1d"), Horizon::parse("9d")},
                            0.9,
                            Horizon::parse("3d")},
                           [] {});
  EXPECT_THAT(test.cuts_of(test.grids[0]), ElementsAre(72, 96, 120));
  for (const Json& result : Json::parse(test.json()).value("predictors", Json())) {
    const Json& day = result["horizons"][0];
    EXPECT_EQ(day[result["predictor"] == "hold" ? "against_last" : "against_yesterday"], 1);
    EXPECT_EQ(day["rmsre"] == 0.5, result["predictor"] == "yesterday");
  }
  EXPECT_THAT(test.report().text(), HasSubstr("no series is long enough"));
  EXPECT_THAT(test.html(), HasSubstr("data-rows"));
}

TEST(Analyses, NameTheSeasonAndTheShift) {
  Noise noise;
  const auto rhythm = [&](int hour) {
    return 100 + 5 * std::sin(hour * std::numbers::pi / 12) + noise.normal();
  };
  const Json steady =
      Json::parse(render_json(analyze(hourly("a", 24 * 20, rhythm), "ema", std::nullopt)));
  EXPECT_EQ(steady["season"]["seconds"], 86400);
  EXPECT_EQ(steady["tests"]["phillips_perron"]["p"], 0.01);
  EXPECT_EQ(steady["shifts"].size() + steady["disruptions"].size(), 0);
  const Trace shifted =
      hourly("a", 24 * 20, [&](int hour) { return rhythm(hour) + (hour >= 240 ? 80 : 0); });
  EXPECT_THAT(render_text(analyze(shifted, "ema", std::nullopt)),
              HasSubstr("1 lasting shift:\n        at 2023-11-25 00:00"));
}

TEST(Analyses, TakeNoLineForASeasonAndNoWeekendForAShift) {
  Noise noise;
  const Diagnosis line(hourly("a", 500, [&](int hour) { return hour + noise.normal(); }));
  EXPECT_LT(line.season.value_or(Season{}).strength, 0.1);
  const auto working = [&](int hour) { return (hour / 24 % 7 < 5 ? 100 : 40) + noise.normal(); };
  EXPECT_THAT(Diagnosis(hourly("a", 24 * 28, working)).anomalies.shifts, IsEmpty());
}

TEST(Analyses, NameTheSeriesThatAreUnlikeTheirGroup) {
  Noise noise;
  std::vector<double> load{0};
  while (load.size() < 310) load.push_back(0.8 * load.back() + noise.normal());
  const auto node = [&](const std::string& name, double level, std::size_t lead) {
    return hourly(name, 300, [&](int hour) {
      return level + load[static_cast<std::size_t>(hour) + lead] + 0.2 * noise.normal();
    });
  };
  const std::vector traces{
      node("a", 50, 0),   node("b", 52, 0),
      node("c", 48, 0),   node("early", 51, 4),
      node("hot", 95, 0), hourly("deaf", 300, [&](int) { return 50 + noise.normal(); })};
  const GroupAnalysis group(traces, ignore);
  EXPECT_THAT(
      group.text(),
      testing::EndsWith("Unlike their group:\n  hot: far higher\n  deaf: moves differently\n"));
  EXPECT_EQ(group.members()[3].alignment.lead, 4);
  EXPECT_EQ(group.members()[0].engle_granger.p, 0.01);
}

/// Each run as `job start=seconds`, with times counted from 2024-03-14 12:00:00 UTC.
std::string runs_in(std::string_view text, const std::string& zone = "UTC") {
  const Scratch folder;
  ReadOptions options;
  options.runs = true;
  options.timezone = zone;
  std::vector<std::string> rows;
  try {
    const RunLog log = Input(folder.write("f", text), options).load_runs();
    for (const auto& [job, run] : log.rows)
      rows.push_back(fmt::format("{}{}={}", log.jobs.size() > 1 ? log.jobs[job] + ' ' : "",
                                 run.time - 1710417600, run.value));
  } catch (const Error& error) {
    return error.what();
  }
  return fmt::format("{}", fmt::join(rows, " "));
}

TEST(RunLogs, ReadTheSameInEverySpelling) {
  // NOLINTBEGIN(bugprone-suspicious-missing-comma): the longer files take two lines
  for (const auto* text : {
           "timestamp,value\n1710417600,90\n1710421200,300\n",
           "1710417600,1m30s\n1710421200,5m\n",
           "1710417600,1710417690\n1710421200,1710421500\n",
           "start,duration\n2024-03-14 12:00:00,00:01:30\n2024-03-14 13:00:00,5:00\n",
           "Duration;Started At\n1 min 30 s;14.03.2024 12:00\n300;14.03.2024 13:00\n",
           "id,createdAt,duration_ms,exit\n1,2024-03-14T12:00:00Z,90000,0\n2,2024-03-14T13:00:00Z,"
           "300000,0\n",
           "end_time,start_time\n2024-03-14 12:01:30,2024-03-14 12:00:00\n2024-03-14 "
           "13:05:00,2024-03-14 13:00:00\n",
           "date,start,end\n2024-03-14,12:00:00,12:01:30\n2024-03-14,13:00:00,13:05:00\n",
           "date,time,elapsed\n2024-03-14,12:00:00,PT1M30S\n2024-03-14,13:00:00,0-00:05:00\n",
           "start\tminutes\n2024-03-14 12:00\t1,5\n2024-03-14 13:00\t5\n",
           "start,queued_duration,duration\n1710417600,7,90\n1710421200,7,300\n",
           "start,end\n1710417600000,1710417690000\n1710421200000,1710421500000\n",
       })
    EXPECT_EQ(runs_in(text), "0=90 3600=300") << text;
  // NOLINTEND(bugprone-suspicious-missing-comma)
}

TEST(RunLogs, KeepEveryRowInItsOrderAndTellJobsApart) {
  EXPECT_EQ(
      runs_in("job,start,seconds\nb,1710417610,1\na,1710417600,2\na,1710417600,2\nb,1710417620,\n"),
      "b 10=1 a 0=2 a 0=2 b 20=nan");
}

TEST(RunLogs, TakeNoDurationFromARunThatFailedOrGoesOn) {
  EXPECT_EQ(runs_in("JobID|Start|Elapsed|State|ExitCode\n"
                    "1|2024-03-14T12:00:00|01:00:00|COMPLETED|0:0\n"
                    "2|2024-03-14T12:00:01|00:00:02|CANCELLED by 7|0:0\n"
                    "3|2024-03-14T12:00:02|00:00:02|COMPLETED|1:0\n"
                    "4|2024-03-14T12:00:03|00:10:00|RUNNING|0:0\n"
                    "5|Unknown|00:00:00|PENDING|0:0\n"),
            "0=3600 1=nan 2=nan 3=nan");
}

TEST(RunLogs, SpanMidnightAndChangesOfTheClocks) {
  EXPECT_THAT(runs_in("start,end\n2024-03-14 23:59:00,00:01:00\n"), testing::EndsWith("=120"));
  EXPECT_THAT(
      runs_in("start,end\n2024-03-31 01:50,2024-03-31 03:10\n2024-10-27 02:20,2024-10-27 02:10\n",
              "Europe/Berlin"),
      testing::MatchesRegex("[0-9]+=1200 [0-9]+=3000"));
}

TEST(RunLogs, ThatAreWrongNameTheLine) {
  EXPECT_THAT(runs_in("start,duration\n1710417600,5\n1710417700,soon\n"),
              HasSubstr("f:3: \"soon\" is not a duration"));
  EXPECT_THAT(runs_in("start,duration\n1710417600,-5\n"), HasSubstr("f:2: a run cannot take -5"));
  EXPECT_THAT(runs_in("start,end\n1710417600,1710417500\n"), HasSubstr("before it starts"));
  EXPECT_THAT(runs_in("start,a,b\n1710417600,1,2\n"), HasSubstr("--column"));
}

TEST(Durations, FollowTheLocalClockAcrossItsChange) {
  // Slow from 09:00 in Berlin, which from 31 March 2024 is an hour earlier in UTC.
  const Zone berlin("Europe/Berlin");
  RunLog log{"f", {"job"}, {}};
  for (int hour = 0; hour < 24 * 16; ++hour) {
    const double start = 1'710'547'200 + 3600 * hour;
    log.rows.push_back(
        {0, {start, Hours::parse("9-17").hold(berlin.time_of_day(start)) ? 300.0 : 100.0}});
  }
  const auto at_nine = [&](const Zone& zone) {
    const auto forecasts = forecast_runs(by_job(log, zone)[0], "auto", 0.9);
    return forecasts[24 * 15 + 7].value_or(IssuedForecast{}).value;
  };
  EXPECT_EQ(at_nine(berlin), 300);
  EXPECT_EQ(at_nine(Zone("UTC")), 100);
  EXPECT_THAT(pattern_table(by_job(log, berlin)[0], {}).text(),
              testing::ContainsRegex("09:00-16:15 +8 +300 +0 +100"));

  const Json test =
      Json::parse(DurationBacktest(by_job(log, berlin), {"last", "auto"}, 0.9).json());
  EXPECT_EQ(test["winner"]["predictor"], "auto");
  EXPECT_EQ(test["predictors"][1]["against_last"], 1);
  EXPECT_EQ(test["segments"]["exact minimum"]["15"], 3);
}

TEST(Hours, MayRunOverMidnight) {
  const Hours night = Hours::parse("22:30-6");
  EXPECT_TRUE(night.hold(22.5 * 3600) && night.hold(0) && !night.hold(6 * 3600));
  for (const auto* wrong : {"9", "9-9", "25-3", "9:60-10", "nine-five"})
    EXPECT_THAT(error_of([&] { Hours::parse(wrong); }), HasSubstr("09:00-17:00")) << wrong;
}

}  // namespace
}  // namespace foreload
