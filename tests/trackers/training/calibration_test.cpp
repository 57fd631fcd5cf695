#include <gtest/gtest.h>

#include <map>

#include "core/stats/summary.hpp"
#include "trackers/capacity/running_out.hpp"
#include "trackers/training/generator.hpp"

namespace foreload::training {
namespace {

constexpr Index past_hours = 21 * 24;
constexpr Index coming_hours = 7 * 24;

/// Made without the training's generator: a rate that drifts, with imports and deletions.
Series wandering_disk(Random& random) {
  const double drift = random.log_uniform(0.005, 0.05);
  const double noise = random.log_uniform(0.2, 3);
  const double events = random.log_uniform(0.001, 0.02);
  Series used(past_hours + coming_hours);
  double rate = 1;
  for (double level = 1000; double& value : used) {
    rate *= random.log_normal(drift);
    const double event = random.chance(events) ? 20 * random.normal() : 0;
    value = level += rate + noise * random.normal() + event;
  }
  return used;
}

Series generated_disk(Random& random) {
  return Generator(random, past_hours + coming_hours, past_hours, 24, 0).stock();
}

class Chances : public testing::TestWithParam<Series (*)(Random&)> {};

INSTANTIATE_TEST_SUITE_P(Disks, Chances, testing::Values(wandering_disk, generated_disk));

TEST_P(Chances, ComeTrueAboutAsOftenAsTheySay) {
  Random random(2026);
  std::map<double, Mean> come_true{{0.1, {}}, {0.5, {}}, {0.9, {}}};
  for (int disk = 0; disk < 600; ++disk) {
    const Series used = GetParam()(random);
    const Series past = used.head(past_hours);
    if (past.maxCoeff() == past.minCoeff()) continue;  // it would be at its limit already
    const double limit =
        past.maxCoeff() + random.uniform(0.02, 0.25) * (past.maxCoeff() - past.minCoeff());
    constexpr Seconds hour(3600);
    const RunningOut out = RunningOut::of(
        peak_towards({limit}, "auto", {past.begin(), past.end()}, {hour, coming_hours}), {limit},
        past[past_hours - 1], hour);
    for (auto& [stated, outcomes] : come_true) {
      const Index step = std::ranges::lower_bound(out.chances, stated) - out.chances.begin();
      if (step == coming_hours) continue;
      // Within one step the chance can jump, as it does for a nightly job.
      const double before = step > 0 ? out.chances[static_cast<std::size_t>(step - 1)] : 0;
      const double share =
          (stated - before) / (out.chances[static_cast<std::size_t>(step)] - before);
      const auto reached = [&](Index steps) {
        return (used.segment(past_hours, steps) >= limit).any() ? 1.0 : 0.0;
      };
      outcomes.add(std::lerp(reached(step), reached(step + 1), share));
    }
  }
  for (const auto& [stated, outcomes] : come_true) {
    RecordProperty(std::to_string(stated), std::to_string(outcomes.value()));
    EXPECT_GT(outcomes.count(), 100U) << stated;
    EXPECT_NEAR(outcomes.value(), stated, 0.08);
  }
}

}  // namespace
}  // namespace foreload::training
