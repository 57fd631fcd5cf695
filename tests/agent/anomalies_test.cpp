// Bands, incidents and their causes in the agent, on a made-up node with made-up cgroups.

#include <nlohmann/json.hpp>

#include "tests/agent/simulated_agent.hpp"

namespace foreload {
namespace {

class WatchedNode : public SimulatedAgent {
 protected:
  /// The node's CPU has been a quarter busy for three days.
  WatchedNode() {
    config.state_dir = node.path("state");
    config.interval = std::chrono::seconds(5);
    with_history = true;
    std::vector<Sample> means;
    for (Slot slot = slot_at(unix_time()) - 3 * Slot{slots_in_day}; slot < slot_at(unix_time());
         ++slot)
      means.push_back({start_of(slot), 0.25});
    const Descriptor lock = lock_directory(config.state_dir);
    Database file = open_to_write(config.state_dir / history_file_name);
    in_transaction(file, [&] {
      SeriesWriter writer(file);
      writer.import_means({"cpu", "ratio"}, means);
      writer.import_means({"queue", ""}, means);
    });
    node.write("sys/fs/cgroup/cgroup.controllers", "cpu memory io\n");
  }

  /// The services use these cores of the node's two.
  void run_with(const std::map<std::string, double>& cores, unsigned minutes) {
    node.cpu = 0;
    for (const auto& entry : cores) node.cpu += entry.second / 2;
    for (unsigned tick = 0; tick < 12 * minutes; ++tick) {
      for (const auto& [path, used] : cores)
        node.write("sys/fs/cgroup/" + path + "/cpu.stat",
                   fmt::format("usage_usec {:.0f}\n", microseconds[path] += 5e6 * used));
      pass(5);
      wake();
    }
  }

  nlohmann::json incidents() { return nlohmann::json::parse(*get("/v1/anomalies").body); }
  nlohmann::json signal(const std::string& name) {
    return nlohmann::json::parse(*get("/v1/forecast?signal=" + name).body);
  }

  std::map<std::string, double> microseconds;
  const std::map<std::string, double> calm{{"system.slice/nginx.service", 0.5}};
  const std::map<std::string, double> runaway{{"system.slice/nginx.service", 0.5},
                                              {"system.slice/a.slice/miner.service", 1}};
};

TEST_F(WatchedNode, NamesTheServiceBehindAnIncidentAndKeepsBothThroughARestart) {
  start();
  run_with(calm, 12);
  EXPECT_NEAR(signal("cpu")["expected"], 0.25, 0.001);
  EXPECT_LT(signal("cpu")["anomaly_score"], 0.1);
  EXPECT_EQ(incidents().size(), 0);

  run_with(runaway, 1);
  ASSERT_EQ(incidents().size(), 1) << "before its slot has ended";
  run_with(runaway, 20);
  const nlohmann::json before = incidents();
  ASSERT_EQ(before.size(), 1);
  EXPECT_EQ(before[0]["series"], "cpu");
  EXPECT_EQ(before[0]["end"], nullptr);
  EXPECT_NEAR(before[0]["value"], 0.75, 0.01);
  ASSERT_EQ(before[0]["causes"].size(), 1);
  EXPECT_EQ(before[0]["causes"][0]["service"], "miner.service");
  EXPECT_NEAR(before[0]["causes"][0]["value"], 1, 0.01);
  EXPECT_NEAR(signal("cpu")["expected"], 0.25, 0.001);
  EXPECT_THAT(
      scrape(),
      testing::AllOf(testing::HasSubstr(R"(foreload_expected_upper_ratio{signal="cpu"} 0.3)"),
                     testing::HasSubstr(R"(foreload_anomaly_score{signal="cpu"})"),
                     testing::Not(testing::HasSubstr("miner"))));

  pipeline->flush();
  restart_after(10);
  run_with(runaway, 1);
  EXPECT_EQ(incidents()[0]["start"], before[0]["start"]);
  EXPECT_EQ(incidents()[0]["causes"], before[0]["causes"]);
  run_with(calm, 25);
  ASSERT_EQ(incidents().size(), 1);
  EXPECT_GT(incidents()[0]["end"], before[0]["start"]);
  EXPECT_LT(signal("cpu")["anomaly_score"], 1);
}

TEST_F(WatchedNode, NamesTheServiceThatStoppedWhenLoadFalls) {
  start();
  run_with(calm, 12);
  std::filesystem::remove_all(node.path("sys/fs/cgroup/system.slice/nginx.service"));
  run_with({}, 11);
  EXPECT_EQ(incidents()[0]["causes"][0]["cgroup"], "system.slice/nginx.service");
}

TEST_F(WatchedNode, WatchesOtherSignalsOnlyIfTheConfigSaysSo) {
  const auto post = [&] {
    ask({.method = "POST",
         .target = "/v1/samples",
         .body = R"({"signal": "queue", "value": 0.25, "unit": "seconds"})",
         .from_loopback = true});
    run_with(calm, 1);
  };
  start();
  post();
  EXPECT_EQ(signal("queue")["expected"], nullptr);
  config.signals = {{.pattern = "queue", .anomalies = true},
                    {.pattern = "cpu", .anomalies = false}};
  reload();
  post();
  EXPECT_NEAR(signal("queue")["expected"], 0.25, 0.001)
      << "from means that were imported with no unit";
  EXPECT_EQ(signal("cpu")["expected"], nullptr);
}

}  // namespace
}  // namespace foreload
