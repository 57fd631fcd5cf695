#include "tests/agent/simulated_agent.hpp"

namespace foreload {
namespace {

class Reloads : public SimulatedAgent {
 protected:
  Reloads() {
    for (const std::string name : {"a", "b"})
      node.write("sys/fs/cgroup/" + name + "/cpu.stat", "usage_usec 1\n");
    config.cgroups = {{"kept", "a"}, {"moved", "a"}, {"dropped", "a"}};
    start();
    for (int second = 0; second < 40; ++second) {
      pipeline->posts->post(std::array{PostedSample{.signal = "queue", .value = 1}}, now);
      run(1);
    }
  }

  void reload_and_run() {
    reload();
    wake();
    run(2);
  }

  bool has_a_record(std::string_view id) {
    const SignalState* const state = snapshot().find(id);
    return state != nullptr && !state->forecasts.empty() && state->forecasts.front().score.error;
  }
};

TEST_F(Reloads, KeepTheModelsOfSignalsThatDidNotChange) {
  config.cgroups = {{"kept", "a"}, {"moved", "b"}};
  config.interfaces = {"eth0"};
  config.capacities["net_receive"] = 9999;
  reload_and_run();
  for (const auto* id : {"cpu", "queue", "cgroup_cpu:kept"}) EXPECT_TRUE(has_a_record(id)) << id;
  for (const auto* id : {"cgroup_cpu:moved", "net_receive:eth0"}) {
    EXPECT_NE(snapshot().find(id), nullptr) << id;
    EXPECT_FALSE(has_a_record(id)) << id;
  }
  EXPECT_EQ(snapshot().find("cgroup_cpu:dropped"), nullptr);
  EXPECT_EQ(state("net_receive").capacity, 9999);
  EXPECT_EQ(snapshot().advice.state, LoadState::ok) << "the policy does not warm up again";
}

TEST_F(Reloads, ReplayTheRecentSamplesThroughOtherModels) {
  config.models.predictors = {"hold"};
  config.cgroups.clear();
  reload_and_run();
  EXPECT_EQ(state("cpu").forecasts.size(), 3);
  EXPECT_TRUE(has_a_record("cpu"));
  EXPECT_THAT(scrape(), Not(HasSubstr("cgroup")));
}

TEST_F(Reloads, RestartOnlyTheFeedsThatChanged) {
  const Feeds before = pipeline->sources.feeds;
  config.models.level = 0.8;
  config.timezone = "Asia/Tokyo";
  reload_and_run();
  EXPECT_EQ(pipeline->sources.feeds, before);
  config.cgroups.erase("dropped");
  reload_and_run();
  EXPECT_EQ(pipeline->sources.feeds.at(0), before.at(0));
  EXPECT_NE(pipeline->sources.feeds.at(1), before.at(1));
}

TEST_F(Reloads, GiveOneSignalItsOwnModels) {
  config.signals = {
      {"q*", {.trackers = {"none"}, .horizons = {Horizon::parse("5s")}, .level = 0.5}}};
  SimulatedAgent::reload();
  pipeline->posts->post(std::array{PostedSample{.signal = "queue", .value = 7}}, now);
  run(1);
  EXPECT_THAT(scrape(),
              AllOf(HasSubstr(R"(foreload_trend_value{signal="queue",tracker="none"} 7)"),
                    HasSubstr(R"({signal="queue",predictor="auto",horizon="5s"})"),
                    Not(HasSubstr(R"({signal="queue",predictor="auto",horizon="10s"})")),
                    HasSubstr(R"({signal="cpu",predictor="auto",horizon="10s"})"),
                    HasSubstr("\nforeload_forecast_level_ratio 0.9\n"),
                    HasSubstr("\nforeload_forecast_level_ratio{signal=\"queue\"} 0.5\n")));
}

TEST_F(Reloads, ThatFailChangeNothing) {
  config.models.horizons = {Horizon::parse("121d")};
  EXPECT_THAT(error_of([&] { reload(); }), HasSubstr("too far"));
  run(1);
  EXPECT_TRUE(has_a_record("cpu"));
  EXPECT_EQ(state("cpu").sample, 0.25);
}

}  // namespace
}  // namespace foreload
