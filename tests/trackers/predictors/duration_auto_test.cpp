// The default forecaster of durations, on made-up jobs whose true behaviour is known.

#include <gtest/gtest.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <memory>
#include <vector>

#include "tests/support/noise.hpp"
#include "trackers/predictors/duration/model.hpp"
#include "trackers/predictors/duration/registry.hpp"

namespace foreload {
namespace {

constexpr double minute = 60;
constexpr double hour = 60 * minute;
constexpr double day = 24 * hour;
constexpr double midnight = 1'700'006'400;

/// A job that starts at fixed intervals, first at midnight, and the model that learns it.
class RegularJob {
 public:
  explicit RegularJob(double interval, double ahead_of_utc = 0)
      : interval_(interval), ahead_of_utc_(ahead_of_utc) {
    Spec spec("auto");
    model_ = make_duration_auto(spec);
  }

  [[nodiscard]] Start next_start() const {
    return {midnight + elapsed_ - ahead_of_utc_, std::fmod(elapsed_, day)};
  }

  [[nodiscard]] DurationForecast forecast() const { return model_->forecast(next_start(), {}); }

  void run(double seconds) { run_together({seconds}); }

  void run_together(std::vector<double> batch) {
    std::ranges::sort(batch);
    for (const double seconds : batch) model_->learn({next_start(), seconds});
    elapsed_ += interval_;
  }

  void run_many(int runs, const std::function<double()>& seconds) {
    for (int i = 0; i < runs; ++i) run(seconds());
  }

 private:
  double interval_;
  double ahead_of_utc_;
  double elapsed_ = 0;
  std::unique_ptr<DurationPredictor> model_;
};

class DurationAuto : public testing::Test {
 protected:
  double around(double median, double sigma) { return median * std::exp(sigma * noise.normal()); }

  /// Runs a job that is three times as slow between two times of day. After four days, it expects
  /// the first run after each change to be foreseen.
  void expect_changes_foreseen(double interval, double from, double until) {
    RegularJob job(interval);
    const auto runs_a_day = static_cast<int>(day / interval);
    double previous = 0;
    for (int run = 0; run < 5 * runs_a_day; ++run) {
      const double clock = job.next_start().time_of_day;
      const bool slow = std::fmod(clock - from + day, day) < std::fmod(until - from + day, day);
      const double usual = slow ? 30 : 10;
      if (run >= 4 * runs_a_day && usual != previous) {
        EXPECT_NEAR(job.forecast().seconds, usual, 0.15 * usual) << "at " << clock / hour << " h";
      }
      job.run(around(usual, 0.05));
      previous = usual;
    }
  }

  Noise noise;
};

TEST_F(DurationAuto, ForeseesOfficeHoursFromTheClock) {
  expect_changes_foreseen(hour, 9 * hour, 17 * hour);
  expect_changes_foreseen(10 * minute, 9.25 * hour, 16.5 * hour);
}

TEST_F(DurationAuto, ForeseesASlowSpellAcrossMidnight) {
  expect_changes_foreseen(30 * minute, 22 * hour, 2 * hour);
  expect_changes_foreseen(30 * minute, 23 * hour, 0);
}

TEST_F(DurationAuto, KnowsYesterdayEvenWhenADayOfRunsOverflowsItsMemory) {
  expect_changes_foreseen(2 * minute, 9 * hour, 17 * hour);
}

TEST_F(DurationAuto, ForeseesAWeeklyFullBackupInAnyTimeZone) {
  for (const double ahead_of_utc : {-8 * hour, 0.0, 13 * hour}) {
    RegularJob job(day, ahead_of_utc);
    for (int night = 0; night < 56; ++night) {
      const double usual = night % 7 == 0 ? 8000 : 1000;
      if (night >= 21) {
        EXPECT_NEAR(job.forecast().seconds, usual, 0.15 * usual) << "night " << night;
      }
      job.run(around(usual, 0.05));
    }
  }
}

TEST_F(DurationAuto, LosesLittleToKnowingTheMedianWhereTheClockIsNoHelp) {
  RegularJob job(hour);
  job.run_many(50, [&] { return around(100, 0.3); });
  double error = 0;
  double min_error = 0;
  for (int run = 0; run < 600; ++run) {
    const double seconds = around(100, 0.3);
    error += std::abs(seconds - job.forecast().seconds);
    min_error += std::abs(seconds - 100);
    job.run(seconds);
  }
  EXPECT_LT(error / min_error, 1.04);
}

TEST_F(DurationAuto, BoundsRespectSkew) {
  RegularJob job(hour);
  job.run_many(200, [&] { return around(100, 0.8); });
  const DurationForecast next = job.forecast();
  const Bounds bounds = next.bounds(0.9);
  EXPECT_GT(bounds.lower, 0);
  EXPECT_GT(bounds.upper - next.seconds, 2 * (next.seconds - bounds.lower));
}

TEST_F(DurationAuto, BoundsAreWideButSaneAfterOneRun) {
  RegularJob job(day);
  job.run(100);
  EXPECT_EQ(job.forecast().seconds, 100);
  EXPECT_NEAR(job.forecast().bounds(0.9).lower, 35, 15);
  EXPECT_NEAR(job.forecast().bounds(0.9).upper, 350, 150);
}

TEST_F(DurationAuto, BoundsCoverAfterAHandfulOfRuns) {
  constexpr int jobs = 300;
  for (const int runs : {3, 5, 10}) {
    double covered = 0;
    for (int i = 0; i < jobs; ++i) {
      RegularJob job(day);
      job.run_many(runs, [&] { return around(100, 0.4); });
      covered += job.forecast().bounds(0.9).cover(around(100, 0.4)) ? 1 : 0;
    }
    EXPECT_NEAR(covered / jobs, 0.9, 0.07) << runs << " runs";
  }
}

TEST_F(DurationAuto, BoundsOfAPunctualJobAreSoonTight) {
  RegularJob job(day);
  job.run_many(5, [&] { return around(100, 0.02); });
  EXPECT_GT(job.forecast().bounds(0.9).lower, 85);
  EXPECT_LT(job.forecast().bounds(0.9).upper, 115);
}

TEST_F(DurationAuto, ChancesAreCalibratedIntoTheTails) {
  RegularJob job(hour);
  struct Case {
    double sigmas, chance, tolerance;
  };
  for (const auto [sigmas, chance, tolerance] :
       {Case{-2.326, 0.01, 0.015}, Case{-1.282, 0.1, 0.04}, Case{0, 0.5, 0.06},
        Case{1.282, 0.9, 0.04}, Case{2.326, 0.99, 0.015}}) {
    constexpr int forecasts = 30;
    double total = 0;
    for (int i = 0; i < forecasts; ++i) {
      job.run_many(20, [&] { return around(100, 0.5); });
      total += job.forecast().chance_within(100 * std::exp(0.5 * sigmas));
    }
    EXPECT_NEAR(total / forecasts, chance, tolerance);
  }
}

TEST_F(DurationAuto, QuantilesReachBeyondTheRunsSeen) {
  RegularJob job(hour);
  job.run_many(30, [&] { return 100 + 50 * noise.uniform(); });
  EXPECT_GT(job.forecast().quantile(0.999), 150);
  EXPECT_LT(job.forecast().quantile(0.001), 100);
}

TEST_F(DurationAuto, OneOutlierBarelyMovesIt) {
  for (const double outlier : {0.0, 1e3, 1e9}) {
    RegularJob job(hour);
    job.run_many(100, [&] { return around(100, 0.05); });
    job.run(outlier);
    for (int run = 0; run < 20; ++run) {
      EXPECT_NEAR(job.forecast().seconds, 100, 5) << run << " runs after " << outlier;
      EXPECT_GT(job.forecast().bounds(0.9).lower, 80);
      EXPECT_LT(job.forecast().bounds(0.9).upper, 120);
      job.run(around(100, 0.05));
    }
  }
}

TEST_F(DurationAuto, DoubtsAnOutlierAmongItsFirstRuns) {
  RegularJob job(day);
  for (const double seconds : {100, 103, 98, 5000}) job.run(seconds);
  EXPECT_NEAR(job.forecast().seconds, 100, 5);
}

TEST_F(DurationAuto, FollowsALastingShiftWithinFourRuns) {
  for (const double shifted : {50.0, 200.0}) {
    RegularJob job(hour);
    job.run_many(300, [&] { return around(100, 0.05); });
    job.run_many(4, [&] { return around(shifted, 0.05); });
    for (int run = 0; run < 60; ++run) {
      EXPECT_NEAR(job.forecast().seconds, shifted, 0.15 * shifted) << "run " << run;
      job.run(around(shifted, 0.05));
    }
  }
}

TEST_F(DurationAuto, KeepsUpWithSteadyGrowth) {
  constexpr int nights = 200;
  RegularJob job(day);
  double usual = 1000;
  job.run_many(20, [&] { return around(usual *= 1.01, 0.02); });
  double lag = 0;
  double overdue = 0;
  for (int night = 0; night < nights; ++night) {
    const double seconds = around(usual *= 1.01, 0.02);
    const DurationForecast next = job.forecast();
    lag += std::log(usual / next.seconds);
    overdue += seconds > next.bounds(0.9).upper ? 1 : 0;
    job.run(seconds);
  }
  EXPECT_NEAR(lag / nights, 0, 0.005);
  EXPECT_LT(overdue / nights, 0.08);
}

TEST_F(DurationAuto, IsNotMisledByTheOrderInWhichABatchEnds) {
  RegularJob job(hour);
  std::vector<double> batch(60);
  for (int round = 0; round < 8; ++round) {
    std::ranges::generate(batch, [&] { return around(100, 0.5); });
    job.run_together(batch);
  }
  EXPECT_NEAR(job.forecast().seconds, 100, 20);
}

/// The error over that of the last run, for a job that runs every quarter of an hour.
double against_last_run(int days, const std::function<double(double elapsed)>& seconds_at) {
  RegularJob job(15 * minute);
  double error = 0;
  double last_error = 0;
  double last = 0;
  for (int run = 0; run < 96 * days; ++run) {
    const double seconds = seconds_at(run * 15 * minute);
    if (run >= 50) {
      error += std::abs(seconds - job.forecast().seconds);
      last_error += std::abs(seconds - last);
    }
    job.run(last = seconds);
  }
  return error / last_error;
}

TEST_F(DurationAuto, BeatsTheLastRunByTheClockAndOnASmoothDrift) {
  const auto four_levels = [&](double elapsed) {
    const auto quarter_of_day = static_cast<std::size_t>(elapsed / (6 * hour)) % 4;
    return std::array{35, 50, 60, 45}[quarter_of_day] + 1.5 * noise.normal();
  };
  EXPECT_LT(against_last_run(10, four_levels), 0.7);
  const auto drift = [&](double elapsed) {
    return 100 + 40 * std::sin(elapsed / (7 * hour)) + 0.5 * noise.normal();
  };
  EXPECT_LT(against_last_run(4, drift), 0.8);
}

TEST_F(DurationAuto, BoundsCoverBatchesThatOverlapAndDifferAThousandfold) {
  std::vector<FinishedRun> runs;
  for (double time = midnight; runs.size() < 1000; time += hour * noise.exponential()) {
    const double usual = around(900, 2);
    for (int left = 1 + static_cast<int>(15 * noise.exponential()); left > 0; --left) {
      const double start = time + minute * noise.uniform();
      runs.push_back({{start, std::fmod(start, day)}, around(usual, 0.3)});
    }
  }
  Evaluator evaluator = Evaluator::cumulative();
  DurationModel("auto", 0.9).replay(runs, [&](std::size_t run, const IssuedForecast& forecast) {
    if (run >= 100) evaluator.add(forecast, runs[run].seconds);
  });
  EXPECT_NEAR(evaluator.coverage(), 0.895, 0.045);
}

TEST_F(DurationAuto, TakesRunsThatAreStillGoingAsEvidence) {
  DurationModel model("auto", 0.9);
  for (int run = 0; run < 30; ++run) model.learn({{midnight + run * hour, 0}, around(100, 0.2)});
  std::vector<Start> running;
  for (int run = 30; run < 50; ++run) running.push_back({midnight + run * hour, 0});
  const Start now{midnight + 50 * hour, 0};
  EXPECT_LT(model.forecast(now).value_or(DurationForecast{}).seconds, 150);
  EXPECT_GT(model.forecast(now, running).value_or(DurationForecast{}).seconds, hour);
}

TEST(RemainingTime, IsOfTheRunsThatLastLongerAndGrowsWithAnOverrun) {
  const DurationForecast uniform{150, [](double share) { return 100 + 100 * share; }};
  EXPECT_NEAR(uniform.remaining_after(20).seconds, 130, 0.1);
  EXPECT_NEAR(uniform.remaining_after(160).seconds, 20, 0.1);
  EXPECT_NEAR(uniform.remaining_after(160).bounds(0.9).upper, 38, 0.1);
  EXPECT_NEAR(uniform.remaining_after(500).seconds, 301, 0.1);
}

TEST_F(DurationAuto, ForecastsIdenticalRunsExactly) {
  for (const double seconds : {0.0, 0.1, 42.0}) {
    RegularJob job(hour);
    for (int run = 0; run < 100; ++run) {
      job.run(seconds);
      ASSERT_EQ(job.forecast().seconds, seconds);
    }
    EXPECT_NEAR(job.forecast().bounds(0.9).upper, seconds, 0.001 * seconds);
  }
}

TEST_F(DurationAuto, QuantilesAreFiniteAndOrderedWithZerosAndTiesAtAnyScale) {
  for (const double unit : {1e-6, 1.0, 1e9}) {
    RegularJob job(hour);
    for (int run = 0; run < 100; ++run) {
      job.run(unit * std::floor(2 * noise.exponential()));
      const DurationForecast next = job.forecast();
      double previous = 0;
      for (const double share : {1e-9, 0.05, 0.3, 0.5, 0.7, 0.95, 1 - 1e-9}) {
        const double quantile = next.quantile(share);
        ASSERT_TRUE(std::isfinite(quantile));
        ASSERT_GE(quantile, previous);
        previous = quantile;
      }
    }
  }
}

TEST_F(DurationAuto, AForecastOutlivesItsModel) {
  auto job = std::make_unique<RegularJob>(hour);
  job->run_many(20, [&] { return around(100, 0.3); });
  const DurationForecast next = job->forecast();
  const double upper = next.quantile(0.95);
  job->run(1e6);
  job.reset();
  EXPECT_EQ(next.quantile(0.95), upper);
}

}  // namespace
}  // namespace foreload
