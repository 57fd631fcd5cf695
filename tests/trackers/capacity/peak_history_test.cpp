// What the peak's distribution promises, on made-up series whose future is known.

#include "trackers/capacity/peak_history.hpp"

#include <functional>

#include "tests/support/checks.hpp"
#include "tests/support/noise.hpp"
#include "trackers/capacity/routine.hpp"

namespace foreload {
namespace {

using namespace std::chrono_literals;

class Peaks : public testing::Test {
 protected:
  using Shape = std::function<double(double day)>;

  /// From a Monday's midnight.
  static PeakHistory observe(const Shape& shape, double days, Seconds spacing, SignalKind kind,
                             Seconds step = {}) {
    constexpr double monday = 1'767'571'200;
    std::vector<Sample> samples(static_cast<std::size_t>(days * (24h / spacing)));
    for (double seconds = 0; Sample & sample : samples) {
      sample = {monday + seconds, shape(seconds / 86400)};
      seconds += spacing.count();
    }
    return PeakHistory::of(samples, {samples.back().time, spacing, std::max(step, spacing)},
                           {kind});
  }

  static ForecastOptions ahead(int days) { return {"auto", Horizon::of(std::chrono::days(days))}; }

  static double days_left(const PeakHistory& history, double capacity) {
    return (history.time_to({capacity}, ahead(120)).likely - history.timeline.now) / 86400;
  }

  static double daylight(double day) {
    const double hour = 24 * std::fmod(day, 1);
    return hour < 6 || hour > 22 ? 0 : std::pow(std::sin(std::numbers::pi * (hour - 6) / 16), 2);
  }

  /// For how many of five seeds this holds.
  static int seeds_for_which(const std::function<bool(Noise&)>& holds) {
    int count = 0;
    for (std::uint32_t seed = 1; seed <= 5; ++seed) {
      Noise noise(seed);
      count += holds(noise) ? 1 : 0;
    }
    return count;
  }
};

TEST_F(Peaks, ExpectMoreStepsOfADiskThatGrowsInSteps) {
  for (const Seconds spacing : {Seconds(24h), Seconds(1h)}) {
    const auto is_placed = [&](Noise& noise) {
      double used = 100;
      const double days = spacing / 24h;
      const auto disk = [&](double) {
        return used += 0.2 * days + (noise.uniform() < days / 4 ? 3 + 4 * noise.uniform() : 0);
      };
      const PeakHistory history = observe(disk, 56, spacing, SignalKind::level);
      return std::abs(days_left(history, used + 50 * (used - 100) / 56) / 50 - 1) < 0.3;
    };
    EXPECT_GE(seeds_for_which(is_placed), 4) << spacing.count();
  }
}

TEST_F(Peaks, ExpectMoreStepsAfterAQuietWeek) {
  const auto is_placed = [&](Noise& noise) {
    double used = 100;
    const auto disk = [&](double day) {
      const bool steps = day == 49 || (day < 49 && noise.uniform() < 1.0 / 96);
      return used += 0.2 / 24 + (steps ? 3 + 4 * noise.uniform() : 0);
    };
    const PeakHistory history = observe(disk, 56, 1h, SignalKind::level);
    return days_left(history, used + 50 * (used - 100) / 56) < 75;
  };
  EXPECT_GE(seeds_for_which(is_placed), 4);
}

TEST_F(Peaks, DoNotRepeatTheOneJumpOfASteadyDisk) {
  const auto is_placed = [&](Noise& noise) {
    double used = 500;
    const auto disk = [&](double day) {
      return used += 1 + 0.03 * noise.normal() + (day == 11 ? 14 : 0);
    };
    const PeakHistory history = observe(disk, 28, 24h, SignalKind::level);
    return std::abs(days_left(history, used + 60) / 60 - 1) < 0.1;
  };
  EXPECT_GE(seeds_for_which(is_placed), 4);
}

TEST_F(Peaks, NeedLittleRoomForSettledMemory) {
  const auto is_close = [&](Noise& noise) {
    const auto memory = [&](double) { return 70 * (1 + 0.002 * noise.normal()); };
    return observe(memory, 21, 5min, SignalKind::level, 1h).peak(ahead(30)).upper < 80;
  };
  EXPECT_EQ(seeds_for_which(is_close), 5);
}

TEST_F(Peaks, AllowForASurgeWhereALoadsDaysDiffer) {
  const auto room_for = [&](double variation, int days) {
    Noise noise;
    double today = 1;
    const auto requests = [&](double day) {
      if (day == std::floor(day)) today = 1 + variation * noise.normal();
      return today * (200 + 800 * daylight(day)) * (1 + 0.02 * noise.normal());
    };
    const PeakHistory history = observe(requests, 28, 1h, SignalKind::load);
    return history.peak(ahead(days)).upper / history.recent_peak() - 1;
  };
  EXPECT_LT(room_for(0.04, 7), 0.25);
  EXPECT_NEAR(room_for(0.04, 28), 0.45, 0.15);
  EXPECT_LT(room_for(0, 28), 0.2);
}

TEST_F(Peaks, GiveAFlatLoadLittleChanceOfRunningOut) {
  const auto is_safe = [&](Noise& noise) {
    const auto cpu = [&](double day) {
      return (20 + 27 * daylight(day)) * (1 + 0.05 * noise.normal());
    };
    const CapacityForecast forecast =
        observe(cpu, 42, 5min, SignalKind::load).time_to({80}, ahead(90));
    return forecast.chance < 0.1 && forecast.shortfall == 0;
  };
  EXPECT_GE(seeds_for_which(is_safe), 4);
}

TEST_F(Peaks, FollowCompoundGrowthUnderARhythmForAQuarter) {
  const auto is_placed = [&](Noise& noise) {
    const auto top = [](double day) { return 1000 * std::pow(1.05, day / 7); };
    const auto load = [&](double day) {
      return top(day) * (0.1 + 0.9 * daylight(day)) * (1 + 0.02 * noise.normal());
    };
    return std::abs(days_left(observe(load, 42, 1h, SignalKind::load), 1.02 * top(42 + 85)) / 85 -
                    1) < 0.3;
  };
  EXPECT_GE(seeds_for_which(is_placed), 4);
}

TEST_F(Peaks, FollowAShortNightlyPeakThatGrowsInFiveMinuteSteps) {
  const auto is_placed = [&](Noise& noise) {
    const auto disk = [&](double day) {
      const long minute = std::lround(1440 * std::fmod(day, 1));
      return 30 + 0.5 * noise.normal() +
             (minute >= 120 && minute < 140 ? 20 + 1.5 * std::floor(day) : 0);
    };
    return std::abs(days_left(observe(disk, 14.5, 5min, SignalKind::level), 80) / 5.6 - 1) < 0.3;
  };
  EXPECT_GE(seeds_for_which(is_placed), 4);
}

TEST_F(Peaks, AreTheSameInTheAgentsStepsAndInHours) {
  for (const double limit : {52.0, 55.0, 60.0}) {
    const auto chance = [&](Seconds step) {
      Noise noise;
      const auto cpu = [&](double day) {
        return (20 + 27 * daylight(day)) * (1 + 0.04 * noise.normal());
      };
      return observe(cpu, 28, 5min, SignalKind::load, step)
          .time_to({limit}, ahead(7))
          .chance.value_or(NAN);
    };
    EXPECT_NEAR(chance(5min), chance(1h), 0.02) << limit;
  }
}

TEST_F(Peaks, GiveTheChanceTheSizeAndTheRoomFromOneDistribution) {
  Noise noise;
  const auto load = [&](double day) {
    return (100 + day) * (1 + daylight(day)) * (1 + 0.05 * noise.normal());
  };
  const PeakHistory history = observe(load, 28, 1h, SignalKind::load);
  const auto [median, upper] = history.peak(ahead(30));
  EXPECT_THAT(history.time_to({median}, ahead(30)).chance, about(0.5, 0.002));
  EXPECT_THAT(history.time_to({upper}, ahead(30)).chance, about(0.05, 0.002));
  const double enough = median + history.time_to({median}, ahead(30)).shortfall;
  EXPECT_THAT(history.time_to({enough}, ahead(30)).chance, about(0.2, 0.002));
}

TEST_F(Peaks, OfALoadAreItsFiveMinuteMeansAndOfALevelItsSamples) {
  const auto spiky = [](double day) { return std::lround(1440 * day) % 60 == 30 ? 100 : 50; };
  EXPECT_EQ(observe(spiky, 2, 1min, SignalKind::level).recent_peak(), 100);
  EXPECT_DOUBLE_EQ(observe(spiky, 2, 1min, SignalKind::load).recent_peak(), 60);
}

TEST_F(Peaks, OfANightlyOrWeeklyBackupAreRoutineUnlessItGrowsOrIsNew) {
  const auto rest_of = [&](const std::function<bool(double day, double hour)>& runs) {
    const auto cpu = [&](double day) {
      return runs(day, 24 * std::fmod(day, 1) + 0.01) ? 100 : 20 + 30 * daylight(day);
    };
    const auto rest = without_routine(observe(cpu, 28, 1h, SignalKind::load), 90);
    return rest ? std::optional(rest->recent_peak()) : std::nullopt;
  };
  EXPECT_THAT(rest_of([](double, double hour) { return hour > 2 && hour < 4; }), about(50, 0.01));
  EXPECT_THAT(rest_of([](double day, double hour) { return std::fmod(day, 7) >= 6 && hour < 4; }),
              about(50, 0.01));
  EXPECT_FALSE(rest_of([](double day, double hour) { return hour < 1 + day / 5; }));
  EXPECT_FALSE(rest_of([](double day, double hour) { return day > 10 && hour < 2; }));
  EXPECT_FALSE(rest_of([](double, double) { return true; }));
}

}  // namespace
}  // namespace foreload
