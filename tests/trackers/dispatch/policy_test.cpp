#include "trackers/dispatch/policy.hpp"

#include "tests/support/checks.hpp"
#include "tests/support/noise.hpp"
#include "tests/support/property.hpp"
#include "trackers/dispatch/load_level.hpp"
#include "trackers/dispatch/shedder.hpp"
#include "trackers/predictors/model_set.hpp"

namespace foreload {
namespace {

using namespace std::chrono_literals;

class Policies : public testing::Test {
 protected:
  Advice tell(const std::vector<LoadSource>& resources, int seconds = 1) {
    for (int second = 1; second < seconds; ++second) policy.update(resources, now += 1s);
    return policy.update(resources, now += 1s);
  }

  Advice at_load(double load, int seconds = 1) {
    return tell({{cpu, load, load, false, load}}, seconds);
  }

  /// The lowest weight while the real models see so many seconds of this sample.
  int lowest_weight(ModelSet& models, double sample, int seconds) {
    int lowest = 100;
    for (int second = 0; second < seconds; ++second) {
      models.observe(sample);
      level.add(sample);
      const Forecast& forecast = models.forecasts().front();
      const double trend = models.trends().front().value_or(0);
      const LoadSource resource{
          cpu, trend, forecast.value, forecast.score.beats_no_change, level.value(), sample};
      lowest = std::min(lowest, tell({resource}).weight);
    }
    return lowest;
  }

  LoadLevel level;
  Instant now;
  Policy policy{{}, now};
  SignalRef cpu = make_signal("cpu", Unit::ratio);
  SignalRef disk = make_signal("disk_busy", Unit::ratio);
};

TEST_F(Policies, StartsNoHigherThanItsFirstSamplesSupport) {
  EXPECT_EQ(std::pair(policy.advice().weight, policy.advice().is_guess), std::pair(18, true));
  for (const auto& [load, weight] : {std::pair(0.0, 97), {0.75, 18}, {0.9, 18}, {1.0, 8}}) {
    policy = Policy({}, now);
    const Advice first = at_load(load);
    EXPECT_EQ(std::tuple(first.state, first.weight, first.is_guess),
              std::tuple(LoadState::warming, weight, false));
  }
  policy = Policy({}, now);
  const Advice warm = at_load(0, 5);
  EXPECT_EQ(std::pair(warm.state, warm.weight), std::pair(LoadState::ok, 100));
}

TEST_F(Policies, ResumesFromItsLastWeightAndRisesOnlyOnceItIsWarm) {
  policy = Policy({}, now, 31);
  EXPECT_EQ(tell({}, 30).weight, 31);
  EXPECT_EQ(at_load(0.1, 4).weight, 31);
  EXPECT_EQ(at_load(0.1).weight, 46);
}

TEST_F(Policies, IsNeutralAndShedsNothingWithoutData) {
  at_load(1, 60);
  const Advice stale = tell({});
  EXPECT_EQ(std::tuple(stale.state, stale.weight, stale.shed), std::tuple(LoadState::stale, 50, 0));
  EXPECT_EQ(stale.load, std::nullopt);
  EXPECT_EQ(at_load(1).state, LoadState::warming);
}

TEST_F(Policies, DoesNotWarmForEverIfDataNeverComes) {
  EXPECT_EQ(tell({}).state, LoadState::warming);
  EXPECT_EQ(tell({}, 5).state, LoadState::stale);
}

TEST_F(Policies, ShrugsOffABurstAndYieldsToSaturationWithAnyTracker) {
  for (const auto* tracker : {"ema", "sma", "spline", "none"}) {
    for (const int idle_seconds : {6, 300}) {
      ModelSet models({{tracker}, {"auto"}, {10}}, Range{0, 1});
      tell({});
      level = {};
      lowest_weight(models, 0.02, idle_seconds);
      EXPECT_GT(lowest_weight(models, 1, 2), 80) << tracker;
      EXPECT_GT(lowest_weight(models, 0.02, 90), 0.8 * 98) << tracker << " " << idle_seconds;
      EXPECT_LT(lowest_weight(models, 1, 40), 40) << tracker;
    }
  }
}

TEST_F(Policies, LeavesAStateOnlyWellBelowWhereItBegan) {
  at_load(0, 9);
  using enum LoadState;
  const std::vector<std::pair<double, LoadState>> path{
      {0.69, ok},         {0.7, busy},        {0.66, busy}, {0.94, busy},
      {0.95, overloaded}, {0.91, overloaded}, {0.89, busy}, {0.64, ok}};
  for (const auto& [load, state] : path) EXPECT_EQ(at_load(load).state, state) << load;
}

TEST_F(Policies, ABusyDiskAloneNeitherOverloadsNorSheds) {
  const LoadSource busy_disk{
      .signal = disk, .trend = 1, .forecast = 1, .level = 1, .can_overload = false};
  const Advice advice = tell({{cpu, 0.2, 0.2}, busy_disk}, 60);
  EXPECT_EQ(std::tuple(advice.state, advice.bottleneck, advice.shed),
            std::tuple(LoadState::busy, disk, 0));
  EXPECT_EQ(advice.weight, 31);
  EXPECT_EQ(tell({{cpu, 0.97, 0.97}, busy_disk}).bottleneck, cpu);
}

TEST_F(Policies, ShedsByAForecastOnlyWhileItBeatsHoldingStill) {
  EXPECT_EQ(tell({{cpu, 0.5, 1, false}}, 30).shed, 0);
  EXPECT_EQ(tell({{cpu, 0.5, 1, true}}, 30).shed, 0.6);
}

TEST_F(Policies, TheWeightNeverRisesWithTheLoad) {
  int before = 100;
  for (int percent = 0; percent <= 120; ++percent) {
    const int weight = at_load(percent / 100.0, 5).weight;
    EXPECT_LE(weight, before) << percent;
    before = weight;
  }
  EXPECT_EQ(before, 8);
}

TEST(LoadLevel, IgnoresNoiseAndFollowsARealChangeWithinSeconds) {
  Noise noise;
  LoadLevel level;
  for (int step = 0; step < 600; ++step) {
    level.add(0.5 + 0.05 * noise.normal());
    if (step > 20) {
      ASSERT_NEAR(level.value(), 0.51, 0.05);
    }
  }
  for (int step = 0; step < 3; ++step) level.add(0.9);
  EXPECT_GT(level.value(), 0.72);
  for (int step = 0; step < 5; ++step) level.add(0.2);
  EXPECT_LT(level.value(), 0.5);
}

TEST_F(Policies, ShedsAGrowingShareButNeverAll) {
  EXPECT_EQ(at_load(0.85, 9).shed, 0);
  EXPECT_NEAR(at_load(0.9).shed, 0.2, 1e-9);
  EXPECT_NEAR(at_load(30).shed, 0.6, 1e-9);
}

TEST_F(Policies, TheWeightIsAlwaysFromOneToAHundredAndMovesSlowly) {
  check_property([this] {
    int before = at_load(0.5, 5).weight;
    for (const double sample : any_samples()) {
      const int weight = at_load(3 * sample - 1).weight;
      RC_ASSERT(weight >= 1 && weight <= 100 && weight <= before + 15 && weight >= before - 8);
      before = weight;
    }
  });
}

TEST(Shedder, RefusesItsShareOfEveryRunAndOfEveryOtherRequest) {
  Shedder shedder;
  std::array<int, 2> refused{};
  for (std::size_t request = 0; request < 200; ++request)
    refused[request % 2] += shedder.admit({.shed = 0.3}) ? 0 : 1;
  EXPECT_NEAR(refused[0], 30, 3);
  EXPECT_NEAR(refused[1], 30, 3);
}

/// The share of each priority that is refused, when they come in turn.
std::array<double, 3> refused_by_priority(const Advice& advice) {
  Shedder shedder;
  std::array<double, 3> refused{};
  for (std::size_t request = 0; request < 3000; ++request)
    refused[request % 3] +=
        shedder.admit(advice, static_cast<RequestPriority>(request % 3)) ? 0 : 0.001;
  return refused;
}

TEST(Shedder, RefusesAPriorityOnlyWhenRefusingAllBelowItIsNotEnough) {
  const auto near = [](double share) { return testing::DoubleNear(share, 0.02); };
  EXPECT_THAT(refused_by_priority({.shed = 0.2}), ElementsAre(near(0.6), 0, 0));
  EXPECT_THAT(refused_by_priority({.shed = 0.5}), ElementsAre(near(1), near(0.5), 0));
  EXPECT_THAT(refused_by_priority({.shed = 0.8}), ElementsAre(near(1), near(1), near(0.4)));
}

TEST(Shedder, RefusesMoreInAQueueOnlyToProtectAHigherPriority) {
  const Advice queueing{.shed = 0.1, .shed_for_priority = 0.9};
  EXPECT_THAT(refused_by_priority(queueing), ElementsAre(testing::Gt(0.99), testing::Gt(0.99), 0));
  Shedder with_queue;
  Shedder without;
  for (int request = 0; request < 500; ++request)
    ASSERT_EQ(with_queue.admit(queueing), without.admit({.shed = 0.1}));
}

}  // namespace
}  // namespace foreload
