#include "core/stats/arma.hpp"
#include "core/stats/autocorrelation.hpp"
#include "core/stats/compact_delay_line.hpp"
#include "core/stats/local_level.hpp"
#include "core/stats/running_quantiles.hpp"
#include "tests/support/noise.hpp"
#include "tests/support/reference.hpp"

namespace foreload {
namespace {

std::vector<double> series(std::size_t length, auto value_at) {
  std::vector<double> values(length);
  for (std::size_t t = 0; t < length; ++t) values[t] = value_at(t);
  return values;
}

TEST(Arma, YuleWalkerAgreesWithR) {
  const Arma model = fit_yule_walker(from_r("level"), 16);
  EXPECT_THAT(std::vector(model.ar.begin(), model.ar.begin() + 16), agrees_with_r("ar16", 1e-8));
}

TEST(Arma, ConditionalLeastSquaresAgreesWithR) {
  std::vector<double> scratch(400);
  const Arma model = fit_css(from_r("level"), 2, 1, true, scratch);
  EXPECT_THAT((std::vector{model.ar[0], model.ar[1], model.ma[0], model.mean}),
              agrees_with_r("arima201", 1e-3));
}

TEST(Arma, RecoversPlantedParameters) {
  Noise noise;
  double x = 0;
  double shock = 0;
  const auto values = series(20'000, [&](std::size_t) {
    x = 0.7 * x - 0.4 * shock;
    shock = noise.normal();
    x += shock;
    return x + 5;
  });
  std::vector<double> scratch(values.size());
  const Arma model = fit_css(values, 1, 1, true, scratch);
  EXPECT_NEAR(model.ar[0], 0.7, 0.03);
  EXPECT_NEAR(model.ma[0], -0.4, 0.03);
  EXPECT_NEAR(model.mean, 5, 0.05);
}

TEST(Arma, StaysStableOnASeriesThatExplodes) {
  EXPECT_FALSE((Arma{.p = 2, .ar = {0.6, 0.5}}).is_stable());
  EXPECT_FALSE((Arma{.q = 2, .ma = {-0.6, -0.5}}).is_stable());
  EXPECT_TRUE((Arma{.p = 2, .q = 2, .ar = {1.5, -0.6}, .ma = {0.6, 0.5}}).is_stable());
  std::vector<double> scratch(100);
  EXPECT_TRUE(fit_css(series(100, [](auto t) { return std::pow(1.1, t); }), 2, 1, false, scratch)
                  .is_stable());
}

TEST(Autocorrelation, AgreesWithR) {
  auto correlations = autocorrelation(from_r("level"));
  correlations.resize(21);
  EXPECT_THAT(correlations, agrees_with_r("acf", 1e-8));
  EXPECT_TRUE(autocorrelation(std::vector(9, 0.1)).empty());
}

std::optional<std::size_t> period_of(auto value_at) {
  return find_period(autocorrelation(series(2000, value_at)));
}

TEST(Period, IsRecoveredThroughNoiseGapsAndATrend) {
  Noise noise;
  const auto wave = [](std::size_t t, double period) {
    return std::sin(2 * std::numbers::pi * static_cast<double>(t) / period);
  };
  EXPECT_EQ(period_of([&](auto t) { return (t % 60 == 0 ? 10 : 0) + noise.normal(); }), 60);
  EXPECT_EQ(period_of([&](auto t) { return t % 11 == 0 ? NAN : wave(t, 7) + noise.normal(); }), 7);
  EXPECT_EQ(period_of([&](auto t) { return wave(t, 24) + static_cast<double>(t) / 600; }), 24);
  EXPECT_NEAR(static_cast<double>(
                  period_of([&](auto t) { return wave(t, 300) + noise.normal(); }).value_or(0)),
              300, 15);
}

TEST(Period, IsSeldomFoundWhereThereIsNone) {
  Noise noise;
  int found = 0;
  for (int trial = 0; trial < 50; ++trial) {
    double walk = 0;
    EXPECT_EQ(period_of([&](auto) { return noise.normal(); }), std::nullopt);
    found += period_of([&](auto) { return walk += noise.normal(); }) ? 1 : 0;
  }
  EXPECT_LE(found, 2);
}

TEST(LocalLevel, AgreesWithRsKalmanSmoother) {
  auto values = from_r("level");
  values.resize(40);
  values[10] = values[11] = values[12] = NAN;
  EXPECT_THAT(smooth_local_level(values, 0.05), agrees_with_r("smoothed", 1e-5));
}

TEST(CompactDelayLine, IsAsPreciseAtAnyScaleAndOffset) {
  for (const auto& [offset, scale] : {std::pair(0.0, 1e-90), {1e12, 1e3}, {-5, 1e90}, {7, 0}}) {
    Noise noise;
    CompactDelayLine<97> line;
    std::vector<double> pushed;
    for (std::size_t step = 0; step < 400; ++step) {
      line.push(pushed.emplace_back(offset + scale * noise.uniform()));
      ASSERT_EQ(line.ago(0), pushed.back());
      ASSERT_EQ(line.size(), std::min<std::size_t>(step + 1, 97));
      for (std::size_t age = 0; age < line.size(); ++age)
        ASSERT_NEAR(line.ago(age), pushed[step - age], 1e-5 * scale);
    }
  }
}

TEST(RunningQuantiles, AgreeWithSortingTheWindow) {
  Noise noise;
  const auto values = series(200, [&](auto) { return std::round(3 * noise.normal()); });
  RunningQuantiles running(9);
  for (auto value = values.begin(); value != values.end(); ++value) {
    running.add(*value);
    if (value - values.begin() < 8) continue;
    std::vector window(value - 8, value + 1);
    std::ranges::sort(window);
    ASSERT_EQ(running.median(), window[4]);
    ASSERT_EQ(running.quantile(0.25), window[2]);
  }
}

}  // namespace
}  // namespace foreload
