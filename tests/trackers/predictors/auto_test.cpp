// Accuracy on made-up signals, with limits on the error against holding still and on coverage.

#include <gtest/gtest.h>

#include "cli/backtest/model_run.hpp"
#include "tests/support/noise.hpp"
#include "trackers/predictors/model_set.hpp"
#include "trackers/predictors/online/registry.hpp"

namespace foreload {
namespace {

using Shape = std::function<double(int step)>;

/// Scores the forecasts 30 steps ahead that come due from step `first` up to `end`.
Evaluator measure(const Shape& shape, int first = 0, int end = 6000,
                  const std::string& predictor = "auto", double level = 0.9) {
  Trace trace;
  for (int step = 0; step < end; ++step)
    trace.samples.push_back({static_cast<double>(step), shape(step)});
  const ModelRun run =
      run_models(trace, {{"ema"}, {predictor}, {30}, level}, {}, static_cast<std::size_t>(first));
  return run.horizons.front().evaluator;
}

double timer(int step, int period) {
  return step % period < 5 ? 30 : 0;
}

TEST(Auto, BeatsHoldingStillOnNoiseTimersAndRamps) {
  Noise noise;
  EXPECT_LT(measure([&](int) { return 50 + noise.normal(); }).against_no_change(), 0.85);
  EXPECT_LT(
      measure([&](int step) { return 50 + timer(step, 77) + noise.normal(); }).against_no_change(),
      0.2);
  EXPECT_LT(
      measure([&](int step) { return 50 + 0.05 * step + noise.normal(); }).against_no_change(),
      0.4);
}

TEST(Auto, StaysNearHoldingStillWhereLittleCanBeKnown) {
  Noise noise;
  double level = 50;
  const auto jumps = [&](int) {
    return noise.uniform() < 0.02 ? level = 100 * noise.uniform() : level;
  };
  EXPECT_LT(measure(jumps).against_no_change(), 1.05);
  EXPECT_LT(measure([&](int) {
              return noise.uniform() < 0.01 ? 100 * noise.exponential() : 0;
            }).against_no_change(),
            1.05);
}

TEST(Auto, DropsAnOldRegimeAndLearnsANewOne) {
  Noise noise;
  const auto shifted = [&](int step) {
    return (step < 2000 ? 20 + timer(step, 77) : 80) + noise.normal();
  };
  EXPECT_LT(measure(shifted, 2060, 2400).against_no_change(), 1);
  const auto retimed = [&](int step) {
    return 20 + timer(step, step < 2000 ? 77 : 50) + noise.normal();
  };
  EXPECT_LT(measure(retimed, 2800, 3400).against_no_change(), 0.3);
}

TEST(Bounds, CoverWhatTheyPromiseForEveryPredictor) {
  for (const auto name : online_predictors().names()) {
    Noise noise;
    const auto skewed = [&](int step) {
      return (step / 1500 % 2 == 0 ? 1 : 5) * noise.exponential();
    };
    EXPECT_NEAR(measure(skewed, 0, 6000, std::string(name)).coverage(), 0.9, 0.04) << name;
  }
}

TEST(Bounds, OpenAtOnceWhenAnIdleSignalWakes) {
  ModelSet models({{"ema"}, {"auto"}, {30}});
  for (int step = 0; step < 500; ++step) models.observe(0);
  models.observe(1000);
  const Bounds bounds = models.forecasts().front().bounds.value_or(Bounds{});
  EXPECT_GT(bounds.upper - bounds.lower, 30);
}

TEST(Bounds, ForgetABurstWithinTwentyMinutes) {
  for (std::uint32_t seed = 1; seed <= 12; ++seed) {
    Noise noise(seed);
    const double burst = seed % 3 == 0 ? 1e10 : 1e8;
    const std::uint32_t start = 600 + 97 * seed;
    ModelSet models({{"ema"}, {"auto", "tar"}, {10, 30, 120}});
    for (std::uint32_t step = 0; step < start + 60 + 1200; ++step)
      models.observe(step >= start && step < start + 60 ? burst : 300 * noise.exponential());
    for (const Forecast& forecast : models.forecasts())
      EXPECT_LT(forecast.bounds.value_or(Bounds{0, HUGE_VAL}).upper - forecast.value, 2700) << seed;
  }
}

TEST(Bounds, CoverASignalThatWakesIntoNoiseWithoutBeingWild) {
  for (const std::size_t steps : {10U, 30U, 120U}) {
    Noise noise;
    Trace trace;
    for (int step = 0; step < 2100; ++step)
      trace.samples.push_back(
          {static_cast<double>(step), step < 1800 ? 0 : 50 + 100 * noise.uniform()});
    const ModelRun run = run_models(trace, {{"ema"}, {"auto"}, {steps}});
    const ForecastColumns& due = run.horizons.front();
    int covered = 0;
    for (std::size_t row = 1800 + steps; row < 1920 + steps; ++row) {
      covered += Bounds{due.lower[row], due.upper[row]}.cover(run.trend[row]) ? 1 : 0;
      EXPECT_LT(due.upper[row], 300) << steps;
    }
    EXPECT_GE(covered, 0.7 * 120) << steps;
  }
}

TEST(Bounds, MissAsOftenOnEachSideOfASkewedSignal) {
  Noise noise;
  Trace trace;
  for (int step = 0; step < 30'000; ++step)
    trace.samples.push_back({static_cast<double>(step), 5 + std::exp(1.5 * noise.normal())});
  const ModelRun run = run_models(trace, {{"ema"}, {"auto"}, {10}});
  double below = 0;
  double above = 0;
  for (std::size_t row = 10'000; row < 30'000; ++row) {
    below += run.trend[row] < run.horizons.front().lower[row] ? 1 : 0;
    above += run.trend[row] > run.horizons.front().upper[row] ? 1 : 0;
  }
  EXPECT_NEAR(below / 20'000, 0.05, 0.015);
  EXPECT_NEAR(above / 20'000, 0.05, 0.015);
}

TEST(Bounds, CoverAnyLevel) {
  for (const double level : {0.5, 0.8, 0.99}) {
    Noise noise;
    const auto coverage =
        measure([&](int) { return 9 + noise.normal(); }, 0, 20'000, "auto", level).coverage();
    EXPECT_NEAR(coverage, level, (1 - level) / 10 + 0.005);
  }
}

}  // namespace
}  // namespace foreload
