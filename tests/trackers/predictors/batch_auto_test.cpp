// What the default batch forecaster promises, on made-up signals whose future is known.

#include <gtest/gtest.h>

#include <algorithm>

#include "core/stats/summary.hpp"
#include "core/text/zone.hpp"
#include "tests/trackers/predictors/batch_auto_signals.hpp"

namespace foreload::batch_auto_tests {
namespace {

TEST(BatchAuto, DoesNotRepeatAHolidayMonday) {
  constexpr double monday = 4 * day * 3600;
  for (const double hours_after : {24.0, 72.0, 150.0}) {
    int right = 0;
    for (std::uint32_t seed = 1; seed <= 5; ++seed) {
      Noise noise(seed);
      Means means(static_cast<std::size_t>(4 * week + hours_after));
      for (double hour = 0; double& mean : means) {
        const bool is_holiday = hour >= 4 * week && hour < 4 * week + day;
        mean = office(is_holiday ? hour - day : hour) * (1 + 0.04 * noise.normal());
        ++hour;
      }
      const Curve curve =
          forecast(means, {Seconds(3600), 168, 0.9, monday + 3600 * (4 * week + hours_after)});
      const auto next_monday =
          std::span(curve).subspan(static_cast<std::size_t>(week - hours_after), 24);
      right += std::abs(std::ranges::max(next_monday, {}, &Estimate::value).value / 60 - 1) < 0.15
                   ? 1
                   : 0;
    }
    EXPECT_GE(right, 4) << hours_after;
  }
}

TEST(BatchAuto, CompoundsGrowthUnderARhythmBeyondEightWeeks) {
  const auto load_at = [](double hour) { return wave(hour) * std::pow(1.05, hour / week); };
  Noise noise;
  Means means(6 * 168);
  for (double hour = 0; double& mean : means) mean = load_at(hour++) * (1 + 0.02 * noise.normal());
  const Curve curve = forecast(means, {Seconds(3600), 16 * 168});
  const auto in_week = [&](std::size_t number) {
    Mean mean;
    for (const Estimate& each : std::span(curve).subspan(168 * (number - 1), 168))
      mean.add(each.value);
    return mean.value();
  };
  EXPECT_GT(in_week(16) / in_week(8), std::pow(1.05, 0.6 * 8));
  EXPECT_NEAR(in_week(16) / (50 * std::pow(1.05, 21.5)), 1, 0.2);
}

TEST(BatchAuto, BoundsIncludeAValueThatIsHeldExactly) {
  Noise noise;
  for (int trial = 0; trial < 10; ++trial) {
    Means means(400, 0.29);
    for (int burst = 0; burst < 30; ++burst) {
      const auto start = static_cast<std::size_t>(370 * noise.uniform());
      std::ranges::fill(std::span(means).subspan(start, 4), 0.3 + 0.3 * noise.uniform());
    }
    for (const Estimate& each : forecast(means, {Seconds(16), 4})) EXPECT_LE(each.lower, 0.29);
  }
}

TEST(BatchAuto, FindsTheWeekInDailySteps) {
  Noise noise;
  Means means(28);
  for (std::size_t t = 0; t < means.size(); ++t) means[t] = (t % 7 < 5 ? 60 : 20) + noise.normal();
  const Curve curve = forecast(means, {Seconds(86400), 14});
  for (std::size_t t = 0; t < curve.size(); ++t)
    EXPECT_NEAR(curve[t].value, t % 7 < 5 ? 60 : 20, 4);
}

TEST(BatchAuto, FollowsTheLocalClockAcrossItsChange) {
  // Busy from 09:00 in Berlin, which from 31 March 2024 is an hour earlier in UTC.
  const Zone berlin("Europe/Berlin");
  constexpr double now = 1'711'670'400;  // 29 March
  const auto load_at = [&](double hours) {
    return daily_between(berlin.time_of_day(now + 3600 * hours) / 3600, 9, 17) ? 60 : 20;
  };
  Noise noise;
  Means means;
  for (int hour = -500; hour < 0; ++hour) means.push_back(load_at(hour) + noise.normal());
  const Curve curve = forecast(means, {Seconds(3600), 120, 0.9, now, &berlin});
  for (std::size_t t = 0; t < curve.size(); ++t)
    EXPECT_NEAR(curve[t].value, load_at(static_cast<double>(t)), 5) << t;
}

TEST(BatchAuto, ExpectsAJobOnTheFirstOfEachMonth) {
  constexpr std::chrono::sys_days today = std::chrono::year(2024) / 5 / 20;
  const auto load_at = [&](int hours) {
    const auto time = today + std::chrono::hours(hours);
    const auto date = std::chrono::floor<std::chrono::days>(time);
    const bool first = std::chrono::year_month_day(date).day() == std::chrono::day(1);
    return first && time - date < std::chrono::hours(4) ? 100 : 20;
  };
  Noise noise;
  Means means;
  for (int hour = -24 * 120; hour < 0; ++hour) means.push_back(load_at(hour) + noise.normal());
  const Curve curve =
      forecast(means, {Seconds(3600), 720, 0.9, Seconds(today.time_since_epoch()).count()});
  for (int hour = 0; hour < 720; ++hour)
    EXPECT_NEAR(curve[static_cast<std::size_t>(hour)].value, load_at(hour), 10) << hour;
}

TEST(BatchAuto, BoundsCoverSkewedNoiseAndWidenOnAWalk) {
  Noise noise;
  Mean covered;
  for (int run = 0; run < 10; ++run) {
    Means means(168);
    for (double& mean : means) mean = noise.exponential();
    const Curve curve = forecast(means, {Seconds(3600), 24});
    for (const Estimate& estimate : curve) {
      const double outcome = noise.exponential();
      covered.add(outcome >= estimate.lower && outcome <= estimate.upper ? 1 : 0);
    }
    const Estimate& last = curve.back();
    EXPECT_GT(last.upper - last.value, 1.5 * (last.value - last.lower));
  }
  EXPECT_NEAR(covered.value(), 0.92, 0.06);

  const Curve curve = forecast(random_walk(noise, 500), {Seconds(60), 100});
  EXPECT_GT(curve.back().upper - curve.back().lower, 3 * (curve[0].upper - curve[0].lower));
}

TEST(BatchAuto, BorrowsFromALeaderAndLeavesTheOthersAlone) {
  Noise noise;
  constexpr std::size_t history = 300;
  for (const std::size_t lag : {1U, 4U, 8U}) {
    const ForecastRequest request{Seconds(60), lag};
    Mean error;
    Mean error_alone;
    for (const double memory : {0.8, 0.95, 1.0, 1.0}) {
      const Means source = random_walk(noise, history + lag, memory);
      Means follower;
      for (const double value : source) follower.push_back(100 - 2 * value + 0.1 * noise.normal());
      const std::vector<Means> window{random_walk(noise, history),
                                      {follower.begin(), follower.begin() + history},
                                      {source.end() - history, source.end()}};

      const std::vector<Curve> curves = forecast_all(window, request);
      const Curve alone = forecast(window[1], request);
      for (std::size_t t = 0; t < lag; ++t) {
        error.add(std::abs(curves[1][t].value - follower[history + t]));
        error_alone.add(std::abs(alone[t].value - follower[history + t]));
        EXPECT_LT(curves[1][t].upper - curves[1][t].lower, (alone[t].upper - alone[t].lower) / 4);
      }
      EXPECT_EQ(curves[0], forecast(window[0], request));
      EXPECT_EQ(curves[2], forecast(window[2], request));
    }
    EXPECT_LT(error.value(), std::min(0.16, error_alone.value() / 4)) << lag;
  }
}

TEST(BatchAuto, HoldsAConstantExactly) {
  for (const std::size_t length : {1U, 2U, 30U, 400U}) {
    for (const double value : {0.0, -0.1, 1e100}) {
      const Estimate exact{value, value, value};
      EXPECT_EQ(forecast(Means(length, value), {Seconds(3600), 30}), Curve(30, exact));
    }
  }
}

TEST(BatchAuto, ReachesFarBeyondItsHistory) {
  const Curve curve = forecast({1, 3, 2, 5, 2}, {Seconds(1), 100'000});
  ASSERT_EQ(curve.size(), 100'000U);
  EXPECT_NEAR(curve.back().value, 3, 2);
  EXPECT_TRUE(std::isfinite(curve.back().upper));
}

TEST(BatchAuto, ScalesWithItsInput) {
  Noise noise;
  Means means = random_walk(noise, 200, 0.9);
  const ForecastRequest request{Seconds(3600), 30};
  const Curve plain = forecast(means, request);
  for (const double scale : {1e-100, -1e98}) {
    Means scaled = means;
    for (double& mean : scaled) mean *= scale;
    const Curve curve = forecast(scaled, request);
    for (std::size_t t = 0; t < curve.size(); ++t) {
      EXPECT_NEAR(curve[t].value / scale, plain[t].value, 1e-9);
      EXPECT_NEAR((scale > 0 ? curve[t].upper : curve[t].lower) / scale, plain[t].upper, 1e-9);
    }
  }
}

TEST(BatchAuto, GivesOrderedFiniteEstimatesWhateverTheWindow) {
  Noise noise;
  for (const double step : {1.0, 420.0, 25000.0, 43200.0, 86400.0, 604800.0}) {
    for (const std::size_t length : {1U, 2U, 3U, 7U, 25U, 250U}) {
      std::vector<Means> window{random_walk(noise, length), random_walk(noise, length), {}};
      for (std::size_t t = 0; t < length; ++t) {
        if (t != length / 2 && noise.uniform() < 0.7) window[1][t] = NAN;
        window[2].push_back(noise.uniform() < 0.1 ? noise.exponential() : 0);
      }
      for (const Curve& curve : forecast_all(window, {Seconds(step), 40, 0.99})) {
        ASSERT_EQ(curve.size(), 40U);
        for (const auto& [value, lower, upper] : curve) {
          ASSERT_TRUE(std::isfinite(upper - lower) && lower <= value && value <= upper)
              << length << " steps of " << step;
        }
      }
    }
  }
}

}  // namespace
}  // namespace foreload::batch_auto_tests
