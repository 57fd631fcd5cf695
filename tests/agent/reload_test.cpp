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
      pipeline->inbox.post(std::array{PostedSample{.signal = "queue", .value = 1}}, now);
      run(1);
    }
  }

  void reload() {
    pipeline->reconfigure(config);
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
  reload();
  for (const auto* id : {"cpu", "queue", "cgroup_cpu:kept"}) EXPECT_TRUE(has_a_record(id)) << id;
  for (const auto* id : {"cgroup_cpu:moved", "net_receive:eth0"}) {
    EXPECT_NE(snapshot().find(id), nullptr) << id;
    EXPECT_FALSE(has_a_record(id)) << id;
  }
  EXPECT_EQ(snapshot().find("cgroup_cpu:dropped"), nullptr);
  EXPECT_EQ(state("net_receive").capacity, 9999);
  EXPECT_EQ(snapshot().advice.state, LoadState::ok) << "the policy does not warm up again";
}

TEST_F(Reloads, StartAfreshUnderOtherModels) {
  config.predictors = {"hold"};
  config.cgroups.clear();
  reload();
  EXPECT_EQ(state("cpu").forecasts.size(), 3);
  EXPECT_FALSE(has_a_record("cpu"));
  EXPECT_THAT(scrape(), Not(HasSubstr("cgroup")));
}

TEST_F(Reloads, ThatFailChangeNothing) {
  config.horizons = {Horizon::parse("60d")};
  EXPECT_THAT(error_of([&] { reload(); }), HasSubstr("too far"));
  run(1);
  EXPECT_TRUE(has_a_record("cpu"));
  EXPECT_EQ(state("cpu").sample, 0.25);
}

}  // namespace
}  // namespace foreload
