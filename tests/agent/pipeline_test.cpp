#include "agent/sampler.hpp"
#include "tests/agent/simulated_agent.hpp"

namespace foreload {
namespace {

using namespace std::chrono_literals;
using Pipelines = SimulatedAgent;

TEST_F(Pipelines, EachSignalCarriesItsOwnFigure) {
  start();
  EXPECT_EQ(state("net_transmit").sample, std::nullopt) << "one read gives no rate";
  run(1);
  const std::map<std::string, double> expected{
      {"cpu", 0.25},          {"memory", 0.6},        {"disk_busy", 0.1},
      {"disk_read", 1024},    {"disk_write", 4096},   {"net_receive", 500},
      {"net_transmit", 2000}, {"cpu_pressure", 0.05}, {"io_pressure", 0.05}};
  EXPECT_EQ(snapshot().signals.size(), expected.size());
  for (const auto& [name, value] : expected) EXPECT_THAT(state(name).sample, about(value)) << name;
  EXPECT_THAT(log, IsEmpty());
}

TEST_F(Pipelines, TheTrendFollowsAStepAndTheForecastLeadsIt) {
  config.models.predictors = {"tar"};
  start();
  run(60);
  node.cpu = 0.75;
  run(12);
  const double trend = 0.75 - 0.5 * std::pow(29.0 / 31, 12);
  EXPECT_THAT(state("cpu").trends.front(), about(trend));
  EXPECT_GT(state("cpu").forecasts.front().value, trend);
  EXPECT_EQ(state("cpu").direction, Direction::rising);
  for (const Forecast& forecast : state("cpu").forecasts) EXPECT_LE(forecast.value, 1);
}

TEST_F(Pipelines, APeakLastsOneMinute) {
  start();
  node.cpu = 1;
  run(1);
  node.cpu = 0.25;
  run(59);
  EXPECT_EQ(state("cpu").peak_at(now), 1);
  run(1);
  EXPECT_EQ(state("cpu").peak_at(now), 0.25);
}

TEST_F(Pipelines, AStallIsAGapThatTheTrendOutlasts) {
  start();
  run(5);
  pass(10);
  EXPECT_EQ(get("/readyz").status, 503);
  EXPECT_THAT(scrape(),
              AllOf(Not(HasSubstr("foreload_sample_ratio")), HasSubstr("age_seconds 10\n")));
  wake();
  EXPECT_EQ(state("net_transmit").sample, std::nullopt);
  EXPECT_EQ(state("net_transmit").trends.front(), 2000);
  EXPECT_EQ(snapshot().missed_ticks, 9);
  run(1);
  EXPECT_EQ(state("net_transmit").peak_at(now), 2000);
  EXPECT_EQ(get("/readyz").status, 200);
}

TEST_F(Pipelines, AfterASuspendTheModelsStartAfresh) {
  start();
  run(40);
  pass(8 * 3600);
  wake();
  EXPECT_THAT(state("cpu").forecasts, IsEmpty());
  node.cpu = 0.5;
  run(1);
  EXPECT_EQ(state("cpu").trends.front(), 0.5);
}

TEST_F(Pipelines, ALateWakeUpIsMeasuredOverTheTimeThatReallyPassed) {
  start();
  pass(1);
  now += 250ms;
  wake();
  EXPECT_THAT(state("net_transmit").sample, about(2000 / 1.25));
  const auto version = snapshot().version;
  now += 100ms;
  wake();
  EXPECT_EQ(snapshot().version, version) << "this tick has had its sample";
}

TEST_F(Pipelines, AFailingSourceIsLoggedOnceLeavesTheRestAloneAndRecovers) {
  start();
  run(2);
  for (int second = 0; second < 5; ++second) {
    pass(1);
    node.remove("proc/stat");
    wake();
  }
  EXPECT_THAT(scrape(), AllOf(HasSubstr("foreload_collector_success{collector=\"cpu\"} 0\n"),
                              HasSubstr("foreload_collector_failures_total{collector=\"cpu\"} 5\n"),
                              Not(HasSubstr("foreload_sample_ratio{signal=\"cpu\"}")),
                              HasSubstr("foreload_sample_ratio{signal=\"memory\"}")));
  run(15);
  EXPECT_EQ(state("cpu").peak_at(now), 0.25);
  EXPECT_THAT(
      log, ElementsAre(HasSubstr("proc/stat: No such file"), HasSubstr("no recent sample of cpu"),
                       HasSubstr("cpu has recovered")));
}

TEST_F(Pipelines, WhenTheModelsFallBehindDropsAreCountedAndBecomeAGap) {
  start();
  for (std::size_t tick = 0; tick < Feed::ring_frames + 3; ++tick) {
    pass(1);
    pipeline->sources.feeds.front()->sample();
  }
  pipeline->models.work();
  run(1);
  EXPECT_EQ(snapshot().dropped_samples, 3 * snapshot().signals.size());
  EXPECT_TRUE(std::isnan(state("cpu").recent.rbegin()[1].sample));
  EXPECT_THAT(log, ElementsAre(HasSubstr("dropped")));
}

TEST_F(Pipelines, ADeviceThatGoesIsFreed) {
  with_history = true;
  config.interfaces = {"veth*"};
  start();
  node.sent_per_second["veth1"] = 1;
  run(3);
  EXPECT_THAT(scrape(), HasSubstr("{signal=\"net_transmit\",device=\"veth1\"} 1\n"));
  std::weak_ptr<const Signal> signal;
  for (const SignalState& state : snapshot().signals) {
    if (!state.signal->labels.empty()) signal = state.signal;
  }
  node.sent_per_second.erase("veth1");
  for (std::size_t second = 0; second < Feed::ring_frames + 8; ++second) {
    run(1);
    EXPECT_EQ(state("net_transmit").sample, 2000);
  }
  EXPECT_THAT(scrape(), Not(HasSubstr("veth1")));
  EXPECT_TRUE(signal.expired());
}

TEST_F(Pipelines, CapacityIsTheLinkSpeedUnlessConfigured) {
  config.capacities["net_receive"] = 5e6;
  start();
  EXPECT_EQ(state("net_transmit").capacity, 125e6);
  EXPECT_EQ(state("net_receive").capacity, 5e6);
  node.write("sys/class/net/eth0/speed", "-1\n");
  pipeline->sources.inventory->scan();
  run(1);
  EXPECT_EQ(state("net_transmit").capacity, std::nullopt);
}

TEST_F(Pipelines, ABondsSpareLinkAddsNoCapacity) {
  node.sent_per_second["eth1"] = 0;
  node.write("sys/class/net/eth1/device", "");
  node.write("sys/class/net/eth1/speed", "1000");
  node.write("sys/class/net/eth1/bonding_slave/state", "backup");
  node.run_for(0);
  start();
  EXPECT_EQ(state("net_transmit").capacity, 125e6);
}

/// Its read lasts as long as `meanwhile` does.
class StuckCollector final : public Collector {
 public:
  explicit StuckCollector(const std::function<void()>& meanwhile) : meanwhile_(meanwhile) {}
  [[nodiscard]] std::string_view name() const override { return "mounts"; }
  void read(Seconds /*elapsed*/) override { meanwhile_(); }
  void report(std::vector<Reading>& /*readings*/) const override {}

 private:
  const std::function<void()>& meanwhile_;
};

TEST_F(Pipelines, AFeedThatIsStuckIsReportedUntilItReturns) {
  start();
  const auto success = [](int value) {
    return HasSubstr(fmt::format("foreload_collector_success{{collector=\"mounts\"}} {}\n", value));
  };
  std::function<void()> meanwhile = [&] {
    for (unsigned second = 1; second <= 7; ++second) {
      pass(1);
      pipeline->sources.feeds.front()->sample();
      pipeline->models.work();
      EXPECT_EQ(log.size(), second > 5 ? 1 : 0);
    }
    EXPECT_THAT(scrape(), success(0));
  };
  Collectors collectors;
  collectors.push_back(std::make_unique<StuckCollector>(meanwhile));
  Sources sources = pipeline->prepare(config);
  sources.feeds.push_back(std::make_shared<Sampler>(
      "mounts", std::move(collectors), Schedule{now, 1s}, Clocks{[&] { return now; }}));
  pipeline->apply(sources);
  wake();
  meanwhile = [] {};
  run(12);
  EXPECT_THAT(scrape(), success(1));
  EXPECT_THAT(log,
              ElementsAre(HasSubstr("mounts has been stuck for over 5s"), HasSubstr("recovered")));
}

/// A counter of seconds, whose reading can be held up between the clock and the count.
class SlowCollector final : public Collector {
 public:
  SlowCollector(Instant& now, const Duration& delay) : now_(now), delay_(delay), previous_(now) {}
  [[nodiscard]] std::string_view name() const override { return "slow"; }
  void read(Seconds elapsed) override {
    now_ += delay_;
    reading_.value = (now_ - std::exchange(previous_, now_)) / elapsed;
  }
  void report(std::vector<Reading>& readings) const override { readings.push_back(reading_); }

 private:
  Instant& now_;
  const Duration& delay_;
  Instant previous_;
  Reading reading_{make_signal("seconds_per_second", Unit::value)};
};

TEST(Sampler, AStallInsideAReadIsAGapAndNoSpike) {
  Instant now;
  Duration delay{};
  Collectors collectors;
  collectors.push_back(std::make_unique<SlowCollector>(now, delay));
  Sampler sampler("slow", std::move(collectors), {now, 1s}, {[&] { return now; }});
  for (const Duration stall : {0s, 0s, 9s, 0s, 0s}) {
    delay = stall;
    sampler.sample();
    now += 1s;
  }
  std::vector<std::optional<double>> values;
  sampler.ring().consume([&](const Frame& frame) { values.push_back(frame.readings[0].value); });
  EXPECT_THAT(values, ElementsAre(std::nullopt, 1.0, std::nullopt, std::nullopt, 1.0));
}

}  // namespace
}  // namespace foreload
