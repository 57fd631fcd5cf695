#include "trackers/capacity/running_out.hpp"

#include <gtest/gtest.h>

#include "tests/support/noise.hpp"

namespace foreload {
namespace {

/// The history ends at time 0.
RunningOut running_out(const Means& hourly, Limit limit, std::size_t hours_ahead) {
  constexpr Seconds step(3600);
  return RunningOut::of(peak_towards(limit, "auto", hourly, {step, hours_ahead}), limit,
                        hourly.back(), step);
}

Means filling(Noise& noise, std::size_t hours, double per_hour) {
  Means means(hours);
  double used = 0;
  for (double& mean : means) mean = used += per_hour * (1 + 0.2 * noise.normal());
  return means;
}

TEST(RunningOuts, BracketTheDayOfASteadyFillAndOfAFallToAFloor) {
  Noise noise;
  Means means = filling(noise, 500, 1);
  const RunningOut up = running_out(means, {means.back() + 72}, 168);
  EXPECT_NEAR(up.median / 3600, 72, 6);
  EXPECT_LT(up.earliest, up.median);
  EXPECT_GT(up.latest, up.median);
  EXPECT_LT(up.chance_by(24 * 3600).value_or(1), 0.1);
  EXPECT_GT(up.chance_by(120 * 3600).value_or(0), 0.8);

  const double top = means.back() + 72;
  for (double& mean : means) mean = top - mean;
  EXPECT_NEAR(running_out(means, {0, true}, 168).median / 3600, 72, 6);
}

TEST(RunningOuts, LeaveNoTimeAtTheLimit) {
  const RunningOut full = running_out({100}, {100}, 168);
  EXPECT_TRUE(full.already);
  EXPECT_EQ(full.median, 0);
  EXPECT_EQ(full.chance_by(1), 1);
}

TEST(RunningOuts, GiveNoDateBeyondTenTimesTheHistory) {
  Noise noise;
  const RunningOut out = running_out(filling(noise, 6, 1), {100}, 168);
  EXPECT_EQ(out.chances.size(), 60U);
  EXPECT_EQ(out.median, HUGE_VAL);
  EXPECT_EQ(out.chance_by(100 * 3600), std::nullopt);
}

}  // namespace
}  // namespace foreload
