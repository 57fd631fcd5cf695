// The shapes that batch `auto` follows or ignores, alike in hourly and in five-minute steps.

#include <gtest/gtest.h>

#include <algorithm>
#include <functional>

#include "core/stats/summary.hpp"
#include "tests/trackers/predictors/batch_auto_signals.hpp"

namespace foreload::batch_auto_tests {
namespace {

/// A signal without its noise, by the hour.
using Shape = std::function<double(double hour)>;

/// Climbs by 35 over three hours, and is then deleted.
double nightly_file(double hour, double start = 1) {
  return daily_between(hour, start, start + 3) ? 35 * (std::fmod(hour, day) - start) / 3 : 0;
}

/// The parameter is the number of steps in an hour.
class BatchAutoShapes : public testing::TestWithParam<int> {
 protected:
  static std::size_t steps(double hours) {
    return static_cast<std::size_t>(std::lround(hours * GetParam()));
  }
  static double hour_of(std::size_t step) { return static_cast<double>(step) / GetParam(); }

  [[nodiscard]] ForecastRequest next(double now, double hours) const {
    const double start = day * static_cast<double>((first_day_ - std::chrono::Thursday).count());
    return {
        .step = Seconds(3600.0 / GetParam()), .steps = steps(hours), .end = (start + now) * 3600};
  }

  Means observe(const Shape& shape, double now, double deviation) {
    Means means(steps(now));
    for (std::size_t t = 0; t < means.size(); ++t) {
      means[t] = shape(hour_of(t)) + deviation * noise_.normal();
    }
    return means;
  }

  struct Miss {
    double mean = 0;
    double worst = 0;
  };

  /// How far the forecast of the coming `hours` is from the shape.
  Miss miss(const Shape& shape, double now, double hours = day, double deviation = 1) {
    const Curve curve = forecast(observe(shape, now, deviation), next(now, hours));
    Means errors;
    for (const Estimate& estimate : curve) {
      errors.push_back(std::abs(estimate.value - shape(hour_of(steps(now) + errors.size()))));
    }
    return {mean_of(errors), std::ranges::max(errors)};
  }

  static double peak(const Curve& curve) {
    return std::ranges::max(curve, {}, &Estimate::value).value;
  }

  std::chrono::weekday first_day_ = std::chrono::Monday;  ///< hour 0 is its midnight
  Noise noise_;
};

INSTANTIATE_TEST_SUITE_P(StepsPerHour, BatchAutoShapes, testing::Values(1, 12));

TEST_P(BatchAutoShapes, FollowsADailyRhythm) {
  EXPECT_LT(miss(wave, 2 * day + 5).mean, 1.5);
  EXPECT_LT(miss(wave, week + 17).mean, 1);
}

TEST_P(BatchAutoShapes, FollowsAWeeklyRhythm) {
  for (const double now : {2 * week, 2 * week + 5 * day, 3 * week + 60}) {
    const Miss result = miss(office, now, week);
    EXPECT_LT(result.mean, 1.5) << now;
    EXPECT_LT(result.worst, 10) << now;
  }
}

TEST_P(BatchAutoShapes, RepeatsAWeekendSeenOnceBetweenWorkingDays) {
  first_day_ = std::chrono::Wednesday;
  EXPECT_LT(miss([](double hour) { return office(hour + 2 * day); }, week, week).mean, 1.5);
}

TEST_P(BatchAutoShapes, KeepsANightlyBackup) {
  for (const double first_night : {0.0, 5 * day}) {
    const auto backup = [&](double hour) {
      return hour > first_night && daily_between(hour, 2, 2.25) ? 50 : 20;
    };
    EXPECT_LT(miss(backup, first_night + day + 12).worst, 5) << "seen twice, from " << first_night;
    EXPECT_LT(miss(backup, first_night + 3 * day).worst, 5) << first_night;
  }
}

TEST_P(BatchAutoShapes, IgnoresASpikeOrADisruptionEvenYesterdays) {
  for (const double hours : {0.25, 4.0}) {
    for (const double ago : {6.0, 20.0}) {
      const auto burst = [&](double hour) {
        return hour >= week - ago && hour < week - ago + hours ? 200 : 0;
      };
      EXPECT_LT(miss([&](double hour) { return 20 + burst(hour); }, week).worst, 4) << ago;
      EXPECT_LT(miss([&](double hour) { return wave(hour) + burst(hour); }, week).worst, 8) << ago;
    }
  }
}

TEST_P(BatchAutoShapes, DropsAnOldLevelOrPattern) {
  first_day_ = std::chrono::Thursday;  // a change on a Saturday may only be the weekend
  for (const double age : {day, 1.5 * day, 2 * day}) {
    const auto changing_to = [&](const Shape& after) {
      return miss([&](double hour) { return hour < week - age ? wave(hour) : after(hour); }, week);
    };
    EXPECT_LT(changing_to([](double hour) { return wave(hour) + 40; }).mean, 3) << age;
    EXPECT_LT(changing_to([](double) { return 10; }).mean, 3) << age;
    EXPECT_LT(changing_to([](double hour) { return wave(hour + 12); }).mean, 5) << age;
  }
}

TEST_P(BatchAutoShapes, ExtendsASteadyTrendWithoutDamping) {
  // Over three days the disk gains 36, so a miss of 4 puts the time to fill it out by a ninth.
  for (const double now : {4.0, 6.0, day, week}) {
    EXPECT_LT(miss([](double hour) { return hour / 2; }, now, 3 * day, 0.01).worst, 4) << now;
  }
  for (const double age : {6.0, 12.0, day, 3 * day}) {
    const auto filling = [](double hour) { return std::max(hour - 3 * day, 0.0) / 2; };
    EXPECT_LT(miss(filling, 3 * day + age, 3 * day, 0.03).worst, 4) << age;
  }
}

TEST_P(BatchAutoShapes, ExtendsATrendBeneathARhythm) {
  for (const double now : {2 * day, 3 * day + 3, 4 * day + 5}) {
    const auto disk = [](double hour) { return hour / 4 + nightly_file(hour); };
    EXPECT_LT(miss(disk, now, 3 * day, 0.05).worst, 4) << now;
    const auto late = [](double hour) {
      return std::max(hour - 3 * day, 0.0) / 4 + nightly_file(hour);
    };
    EXPECT_LT(miss(late, 3 * day + now, 3 * day, 0.05).worst, 4) << now;
  }
  EXPECT_LT(miss([](double hour) { return hour / 8 + wave(hour); }, week, week, 0.3).mean, 2);
}

TEST_P(BatchAutoShapes, KeepsWithinItsBoundsWhatItCannotYetTell) {
  const auto covers = [&](const Shape& shape, double now, double hours, double deviation) {
    const Curve curve = forecast(observe(shape, now, deviation), next(now, hours));
    Mean covered;
    for (std::size_t t = 0; t < curve.size(); ++t) {
      const double truth = shape(hour_of(steps(now) + t));
      covered.add(curve[t].lower <= truth && truth <= curve[t].upper ? 1 : 0);
    }
    return covered.value();
  };
  first_day_ = std::chrono::Thursday;
  const auto reversed = [](double hour) { return wave(hour < 6 * day ? hour : hour + 12); };
  EXPECT_GT(covers(reversed, week, day, 1), 0.8);
  const auto young = [](double hour) { return std::max(hour - 3 * day, 0.0) / 2; };
  EXPECT_GT(covers(young, 3 * day + 6, 3 * day, 0.03), 0.8);
  const auto two_nights = [](double hour) { return hour / 4 + nightly_file(hour); };
  EXPECT_GT(covers(two_nights, 2 * day, 3 * day, 0.05), 0.8);
}

TEST_P(BatchAutoShapes, TakesNoSawtoothForATrend) {
  for (const double tonight : {1.0, 0.0}) {  // on time, and an hour early
    const auto disk = [&](double hour) {
      return 50 + nightly_file(hour, hour < 2 * day ? 1 : tonight);
    };
    for (const double hour : {1.0, 2.0, 2.9, 3.9, 5.0, 14.0}) {
      EXPECT_LT(peak(forecast(observe(disk, 2 * day + hour, 0.05), next(2 * day + hour, 2 * day))),
                tonight == 1 ? 87 : 90)
          << hour;
    }
  }
}

TEST_P(BatchAutoShapes, TakesNoStepForATrend) {
  for (const double age : {1.0, 3.0, 12.0, 2 * day}) {
    const auto disk = [&](double hour) { return hour < 4 * day - age ? 50 : 70; };
    EXPECT_LT(peak(forecast(observe(disk, 4 * day, 0.05), next(4 * day, 2 * day))), 71) << age;
  }
}

TEST_P(BatchAutoShapes, DoesNotExtendAWander) {
  for (int run = 0; run < 10; ++run) {
    const Means walk = random_walk(noise_, steps(12 + 6 * run));
    const double value = forecast(walk, next(12 + 6 * run, day)).back().value;
    EXPECT_LE(value, std::ranges::max(walk)) << run;
    EXPECT_GE(value, std::ranges::min(walk)) << run;
  }
}

TEST_P(BatchAutoShapes, KeepsTheClockThroughGaps) {
  Means means = observe(wave, week, 1);
  std::fill_n(means.begin() + std::ssize(means) / 3, steps(2 * day), NAN);
  std::fill_n(means.rbegin(), steps(7), NAN);
  const Curve curve = forecast(means, next(week, day));
  for (std::size_t t = 0; t < curve.size(); ++t) EXPECT_NEAR(curve[t].value, wave(hour_of(t)), 5);
}

}  // namespace
}  // namespace foreload::batch_auto_tests
