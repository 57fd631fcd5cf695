#include <nlohmann/json.hpp>

#include "tests/agent/simulated_agent.hpp"
#include "tests/support/noise.hpp"

namespace foreload {
namespace {

using namespace std::chrono_literals;
using Json = nlohmann::json;

constexpr double hour = 3600;
constexpr double day = 24 * hour;

class Histories : public SimulatedAgent {
 protected:
  Histories() {
    with_history = true;
    config.state_dir = node.path("state");
    config.models.predictors = {"hold"};
    config.timezone = "UTC";
  }

  /// An agent that samples once a minute, and has only what is posted to it.
  void start_slow() {
    config.interval = 1min;
    config.procfs = node.path("nothing");
    config.capacities["disk"] = 100;
    start();
  }

  /// Posts `value(seconds since the start)`, and calls `look` every five minutes.
  void live(
      double seconds, const std::function<double(double)>& value,
      const std::function<void()>& look = [] {}) {
    for (const double until = age + seconds; age < until;) {
      now += 1min;
      age += 60;
      pipeline->posts->post(std::array{PostedSample{.signal = "disk", .value = value(age)}}, now);
      wake();
      if (std::fmod(age, 300) == 60) look();
    }
  }

  Json signal(const std::string& name) {
    run_stages();
    now += 1ms;
    return Json::parse(*get("/v1/forecast?signal=" + name).body);
  }

  double time_to_capacity(double CapacityForecast::*time = &CapacityForecast::likely) {
    const CapacityForecast* const forecast = snapshot().capacity_forecast(state("disk"), now);
    return forecast != nullptr ? seconds_until(forecast->*time, unix_time()) : NAN;
  }

  Noise noise;
  double age = 0;
};

TEST_F(Histories, FlagADiskThatFillsSteadilyADayEarly) {
  start_slow();
  const auto filling = [&](double t) {
    return 40 + 20 * std::max(0.0, t / day - 1) + 0.2 * noise.normal();
  };
  live(300, filling);
  live(day - 300, filling,
       [&] { EXPECT_GT(time_to_capacity(), 36 * hour) << "at hour " << age / hour; });
  live(1.75 * day, filling);
  live(day, filling, [&] {
    EXPECT_NEAR(time_to_capacity(), 4 * day - age, 3 * hour) << "at hour " << age / hour;
  });
  EXPECT_THAT(scrape(), HasSubstr("foreload_time_to_capacity_seconds{signal=\"disk\"} 2"));
}

TEST_F(Histories, HaveNoTimeLeftAsSoonAsASampleIsAtTheCapacity) {
  start_slow();
  live(hour, [](double) { return 50; });
  EXPECT_EQ(time_to_capacity(), HUGE_VAL);
  live(60, [](double) { return 100; });
  EXPECT_EQ(time_to_capacity(), 0);
  EXPECT_THAT(scrape(), HasSubstr("capacity_chance_ratio{signal=\"disk\",horizon=\"1d\"} 1"));
}

TEST_F(Histories, RememberAShortNightlyPeakThroughARestart) {
  // For one minute each night, so that the five-minute mean stays far below the capacity.
  const auto growing = [&](double t) {
    return 20 + 0.05 * noise.normal() + (std::fmod(t, day) == 2 * hour ? 40 + 5 * t / day : 0);
  };
  start_slow();
  with_history = false;  // only the fit after the restart matters
  live(6.5 * day, growing);
  pipeline->flush();
  with_history = true;
  restart_after(0);
  live(600, growing);
  EXPECT_NEAR(time_to_capacity(), 8 * day + 2 * hour - age, day + hour);
}

TEST_F(Histories, RaiseNoAlarmForANightlyWriteThatFoolsALine) {
  const auto nightly = [](double t) {
    const double hours = std::fmod(t, day) / hour;
    return hours >= 2 && hours < 5 ? 50 + 12 * (hours - 2) : 50;
  };
  // The usual rule: predict_linear(x[1h], 4h) is over the capacity.
  ASSERT_GT(nightly(4 * hour) + 4 * (nightly(4 * hour) - nightly(3 * hour)), 100);
  start_slow();
  const auto noisy = [&](double t) { return nightly(t) + 0.2 * noise.normal(); };
  live(2 * day, noisy);
  live(2.5 * day, noisy,
       [&] { EXPECT_EQ(time_to_capacity(), HUGE_VAL) << "at hour " << age / hour; });
  EXPECT_THAT(scrape(), HasSubstr("foreload_time_to_capacity_seconds{signal=\"disk\"} +Inf"));
}

TEST_F(Histories, ScoreLongHorizonsLikeShortOnesAndKeepThatThroughAKill) {
  config.models.horizons = {Horizon::parse("2m"), Horizon::parse("1h"), Horizon::parse("1d")};
  config.models.batch_predictors = {"yesterday"};
  start_slow();
  const auto rhythm = [](double t) { return 50 + 20 * std::sin(2 * std::numbers::pi * t / day); };
  live(3 * day + 120, rhythm);
  const Json before = signal("disk")["forecasts"];
  ASSERT_EQ(before.size(), 3);
  EXPECT_EQ(before[1]["horizon"], "1h");
  EXPECT_NEAR(before[1]["forecast"].get<double>(), rhythm(age - 300 + hour), 0.1);
  EXPECT_NEAR(before[1]["skill"].get<double>(), 0, 0.01) << "it is one of the naive guesses";
  EXPECT_THAT(
      scrape(),
      AllOf(HasSubstr(R"(foreload_trend_value{signal="disk",tracker="mean"} 49.)"),
            HasSubstr(R"(coverage_ratio{signal="disk",predictor="yesterday",horizon="1d"})")));
  EXPECT_EQ(Json::parse(*get("/page/history?range=days")
                             .body)["signals"][0]["long_forecast"]["curves"]["yesterday"]
                .size(),
            2016);

  restart_after(0);
  live(120, rhythm);
  const Json after = signal("disk")["forecasts"];
  EXPECT_EQ(after[1], before[1]);
  EXPECT_EQ(after[2], before[2]);
}

TEST_F(Histories, ResumeTheOnlineModelsAtOnceAfterAKill) {
  start();
  for (int second = 0; second < 200; ++second) {
    node.cpu = 0.5 * noise.uniform();
    run(1);
  }
  const Json before = signal("cpu");
  restart_after(3);
  node.cpu = 1;
  run(1);
  const Json after = signal("cpu");
  EXPECT_NEAR(after["trend"].get<double>(), before["trend"].get<double>(), 0.1);
  EXPECT_NEAR(after["forecasts"][2]["error"].get<double>(),
              before["forecasts"][2]["error"].get<double>(), 0.01);
  EXPECT_FALSE(after["forecasts"][2]["upper"].is_null());
}

TEST_F(Histories, CompleteTheMeanThatARestartCutInTwo) {
  start_slow();
  live(360, [](double) { return 10; });
  pipeline->flush();
  restart_after(0);
  live(300, [](double) { return 40; });
  EXPECT_EQ(signal("disk")["trends"]["mean"], (2 * 10 + 3 * 40) / 5);
}

TEST_F(Histories, OutliveEveryChangeOfModelWithNoStore) {
  config.state_dir.clear();
  start_slow();
  live(3 * hour + 60, [](double t) { return t / hour; });
  const auto past = [&] {
    run_stages();
    return Json::parse(
        *get("/page/history?range=days").body)["signals"][0]["long_forecast"]["past"];
  };
  const Json before = past();
  ASSERT_EQ(before.size(), 36);
  for (const auto& change : std::vector<std::function<void()>>{
           [&] { config.models.predictors = {"tar"}; }, [&] { config.models.level = 0.8; },
           [&] { config.models.trackers = {"none"}; },
           [&] { config.models.batch_predictors = {"es"}; },
           [&] {
             config.signals = {{"disk", {.horizons = {Horizon::parse("1d")}}}};
           },
           [&] { config.interval = 30s; }, [&] { config.sysfs = node.path("other"); }}) {
    change();
    reload();
    wake();
    EXPECT_EQ(past(), before);
  }
  EXPECT_THAT(scrape(),
              HasSubstr(R"(foreload_forecast_value{signal="disk",predictor="es",horizon="1d"})"));
}

TEST_F(Histories, GoOnThroughStepsOfTheWallClock) {
  start_slow();
  for (const double step : {0.0, -2 * hour, 400 * day, -400 * day}) {
    unix_at_boot += step;
    live(2 * hour, [](double) { return 10; });
    EXPECT_EQ(time_to_capacity(), HUGE_VAL) << step;
  }
}

TEST_F(Histories, ThatCannotBeStoredLeaveTheAgentRunningAndSaySo) {
  config.state_dir = node.write("a file", "") + "/state";
  start();
  run(40);
  EXPECT_GE(snapshot().history_drops.samples, 100);
  EXPECT_THAT(log,
              ElementsAre(AllOf(HasSubstr("cannot store history"), HasSubstr("Not a directory"))));
  EXPECT_THAT(scrape(), AllOf(HasSubstr("foreload_collector_success{collector=\"history\"} 0"),
                              HasSubstr("foreload_time_to_capacity_seconds{signal=\"memory\"}")));
  EXPECT_EQ(ask({.method = "POST", .target = "/v1/runs", .body = R"({"job": "a"})"}).status, 503);
}

TEST_F(Histories, OfALoadAreFullOnlyWhenTheFiveMinuteMeanIs) {
  config.signals = {{.pattern = "disk", .kind = SignalKind::load}};
  start_slow();
  live(2 * hour, [](double) { return 20; });
  live(60, [](double) { return 150; });
  EXPECT_GT(time_to_capacity(), 0);
  restart_after(0);
  live(60, [](double) { return 150; });
  EXPECT_GT(time_to_capacity(), 0);
  live(300, [](double) { return 100; });
  EXPECT_EQ(time_to_capacity(), 0);
}

class ClockSteps : public Histories {
 protected:
  std::vector<Sample> stored_means() {
    pipeline->recorder.send_to_store();
    pipeline->writer.work();
    std::vector<Sample> means;
    pipeline->store.read([&](Database& file) { means = read_means(file, {"disk", "value"}); });
    return means;
  }

  void hold(double seconds, double value) {
    live(seconds, [=](double) { return value; });
  }
};

TEST_F(ClockSteps, AheadAndBackLeaveNothingInTheFuture) {
  start_slow();
  hold(hour, 10);
  for (const double leap : {365 * day, hour}) {
    for (const double lasts : {60.0, 1200.0}) {
      const std::size_t before = stored_means().size();
      unix_at_boot += leap;
      hold(lasts, 10);
      unix_at_boot -= leap;
      hold(600, 10);
      EXPECT_LT(stored_means().back().time, unix_time()) << leap << " " << lasts;
      EXPECT_GT(stored_means().size(), before);
    }
  }
  EXPECT_THAT(log, testing::Contains(HasSubstr("stepped back by 365d; the means from while")));
}

TEST_F(ClockSteps, BackwardsOverwriteNoMean) {
  start_slow();
  hold(hour, 10);
  unix_at_boot -= 1800;
  hold(1500, 90);
  EXPECT_THAT(stored_means(),
              AllOf(testing::SizeIs(13), testing::Each(testing::Field(&Sample::value, 10))));
}

TEST_F(ClockSteps, OfAFewSecondsBackDoNotCutAMeanShort) {
  start();
  for (int second = 1; second <= 610; ++second) {
    if (second == 302) unix_at_boot -= 3;
    pipeline->posts->post(
        std::array{PostedSample{.signal = "disk", .value = second < 310 ? 0.0 : 10.0}}, now);
    run(1);
  }
  EXPECT_NEAR(stored_means().at(1).value, 9.7, 0.1);
}

TEST_F(Histories, KeepTheWeightThroughAShortRestartOnly) {
  start();
  run(40);
  restart_after(5);
  EXPECT_EQ(*get("/v1/weight").body, "93\n");
  for (int second = 0; second < 10; ++second) {
    run(1);
    EXPECT_EQ(*get("/v1/weight").body, "93\n");
  }
  restart_after(600);
  EXPECT_EQ(*get("/v1/weight").body, "18\n");
}

}  // namespace
}  // namespace foreload
