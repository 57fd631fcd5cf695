#include <thread>

#include "foreload/prometheus.hpp"
#include "tests/agent/client.hpp"
#include "tests/support/checks.hpp"

namespace foreload {
namespace {

using namespace std::chrono_literals;

TEST(Library, AForecasterLearnsARamp) {
  Forecaster forecaster({.tracker = "none", .horizons = {5, 10}});
  EXPECT_FALSE(forecaster.forecast(10));
  for (int step = 0; step <= 1000; ++step) forecaster.add(step);
  const Prediction ahead = forecaster.forecast(10).value_or(Prediction{});
  EXPECT_EQ(ahead.trend, 1000);
  EXPECT_NEAR(ahead.value, 1010, 0.1);
  EXPECT_GT(ahead.skill, 0.9);
  EXPECT_THROW((void)forecaster.forecast(7), std::runtime_error);
}

TEST(Library, AHistorySaysWhatComesAndWhenItFills) {
  History disk;
  EXPECT_THAT(disk.forecast(24h), IsEmpty());
  EXPECT_FALSE(disk.peak(24h) || disk.time_to(100, 24h).chance);
  const History::Time start(1'767'571'200s);
  for (int hour = 239; hour >= 0; --hour)
    disk.add(start + hour * 1h, hour == 7 ? NAN : 50 + hour / 10.0);

  const std::vector<History::Point> points = disk.forecast(24h);
  ASSERT_EQ(points.size(), 24U);
  EXPECT_EQ(points.back().time, start + 263h);
  EXPECT_NEAR(points.back().value, 76.3, 0.1);
  EXPECT_NEAR(disk.peak(240h).value_or(History::Peak{}).value, 97.9, 1);
  EXPECT_NEAR(disk.time_to(100, 720h).likely.value_or(0s) / 1h, 261, 10);
  EXPECT_FALSE(disk.time_to(100, 24h).likely);
  EXPECT_THROW((void)disk.peak(0s), std::runtime_error);
}

TEST(Library, RefusesWrongOptions) {
  EXPECT_THROW(Forecaster({.predictor = "magic"}), std::runtime_error);
  EXPECT_THROW(Forecaster({.horizons = {0}}), std::runtime_error);
  EXPECT_THROW(Agent("horizonz = []"), std::runtime_error);
}

TEST(Library, AnAgentListensOnlyIfAsked) {
  EXPECT_EQ(Agent().port(), std::nullopt);
  const Agent agent("listen = '127.0.0.1:0'");
  EXPECT_THAT(Client({"127.0.0.1", agent.port().value_or(0)}).get("/healthz"), HasSubstr("200 OK"));
}

TEST(Library, ACollectableFollowsItsAgentAndOutlivesIt) {
  std::shared_ptr<prometheus::Collectable> metrics;
  {
    Agent first;
    metrics = collectable(first);
    const Agent moved = std::move(first);
    EXPECT_THAT(metrics->Collect(), testing::Contains(testing::Field(
                                        &prometheus::MetricFamily::name, "foreload_weight")));
  }
  EXPECT_THAT(metrics->Collect(), testing::IsEmpty());
}

TEST(Library, AnAgentServesManyThreads) {
  Agent agent("interval = '20ms'\ncapacity.queue = 10\ndispatch.signals = ['queue']");
  const auto use = [&] {
    for (int round = 0; round < 3000 && !agent.load().load; ++round) {
      EXPECT_TRUE(agent.post("queue", 5) && agent.admit());
      std::this_thread::sleep_for(10ms);
    }
  };
  const std::jthread other(use);
  use();
  EXPECT_EQ(agent.forecast("queue", 10s).value_or(Prediction{}).value, 5);
  EXPECT_FALSE(agent.forecast("nothing", 10s));
  EXPECT_THAT(agent.metrics(), HasSubstr("foreload_load_ratio 0.5\n"));
}

TEST(Library, AnOverloadedAgentRefusesALowPriorityAndSparesAHighOne) {
  Agent agent("interval = '20ms'\ncapacity.queue = 10\ndispatch.signals = ['queue']");
  for (int round = 0; round < 3000 && agent.load().state != "overloaded"; ++round) {
    agent.post("queue", 10);
    std::this_thread::sleep_for(10ms);
  }
  int low = 0;
  int high = 0;
  for (int round = 0; round < 100; ++round) {
    low += agent.admit(Priority::low) ? 1 : 0;
    low += agent.admit(Priority::low) ? 1 : 0;
    high += agent.admit(Priority::high) ? 1 : 0;
  }
  EXPECT_LT(low, 40);
  EXPECT_EQ(high, 100);
}

}  // namespace
}  // namespace foreload
