// What the detector promises, on six made-up weeks of five-minute means.

#include "trackers/anomaly/incidents.hpp"

#include <functional>

#include "tests/support/checks.hpp"
#include "tests/support/noise.hpp"

namespace foreload {
namespace {

class SixWeeks : public testing::TestWithParam<std::uint32_t> {
 protected:
  /// By the days since a Monday's midnight on the local clock.
  using Shape = std::function<double(double day)>;

  static constexpr double day_length = 86400;
  static constexpr double start = 1'771'801'200;  ///< clocks in Berlin go forward on day 34

  static double hour_of(double day) { return 24 * std::fmod(day + 1e-6, 1); }

  static double rhythm(double day, bool is_weekend) {
    const double daylight = std::pow(std::sin(std::numbers::pi * (hour_of(day) - 3) / 24), 4);
    return 20 + (is_weekend ? 12 : 45) * daylight;
  }

  static double quiet(double day) { return rhythm(day, std::fmod(day + 1e-6, 7) >= 5); }
  static double job(double day) { return hour_of(day) >= 4 && hour_of(day) < 4.5 ? 40 : 0; }

  /// The incidents of the last two weeks, with their times in days.
  std::vector<Incident> incidents_of(const Shape& shape, const char* zone_name = "Etc/GMT-1") {
    const Zone zone(zone_name);
    Noise noise(GetParam());
    IncidentFinder finder(Seconds(300), 0, &zone);
    for (int step = 0; step < 42 * 288; ++step) {
      const double time = start + 300 * step;
      const double value = shape((time + zone.utc_offset(time) - 3600 - start) / day_length) *
                           (1 + 0.04 * noise.normal());
      bands.push_back(finder.add({time, value}));
      const UsualBand& band = bands.back();
      EXPECT_EQ(band.score_of(value) > 1, value < band.lower || value > band.upper);
    }
    finder.forget_before(start + 28 * day_length);
    std::vector<Incident> found = finder.incidents();
    for (Incident& incident : found) {
      incident.start = (incident.start - start) / day_length;
      incident.end = (incident.end - start) / day_length;
    }
    return found;
  }

  void expect_caught(const Shape& shape, double onset, std::size_t max_alerts = 3) {
    const std::vector<Incident> found = incidents_of(shape);
    EXPECT_LE(found.size(), max_alerts);
    EXPECT_TRUE(std::ranges::any_of(found, [&](const Incident& each) {
      return each.start > onset - 1e-3 && each.start <= onset + 3.0 / 24;
    }));
  }

  std::vector<UsualBand> bands;
};

INSTANTIATE_TEST_SUITE_P(Seeds, SixWeeks, testing::Values(1, 2, 3));

TEST_P(SixWeeks, ARhythmAndItsJobsAreUsual) {
  EXPECT_LE(incidents_of(quiet).size(), 1);
  EXPECT_LE(incidents_of([](double day) { return quiet(day) + job(day); }).size(), 1);
  EXPECT_LE(incidents_of([](double day) {
              return quiet(day) + (std::fmod(day, 7) >= 6 ? job(day) : 0);
            }).size(),
            1);
  EXPECT_LE(incidents_of([](double day) { return quiet(day) * std::pow(1.04, day / 7); }).size(),
            1);
}

TEST_P(SixWeeks, AJobWhoseStartVariesIsUsual) {
  const auto late = [](double day) {
    return job(day - Noise(static_cast<std::uint32_t>(day)).uniform() / 48);
  };
  EXPECT_LE(incidents_of([&](double day) { return quiet(day) + late(day); }).size(), 1);
}

TEST_P(SixWeeks, SummerTimeIsUsual) {
  EXPECT_LE(incidents_of([](double day) { return quiet(day) + job(day); }, "Europe/Berlin").size(),
            1);
}

TEST_P(SixWeeks, AFallToZeroIsCaught) {
  expect_caught([](double day) { return day >= 31.1 && day < 31.3 ? 0 : quiet(day); }, 31.1, 2);
  expect_caught([](double day) { return day >= 31.5 ? 0 : quiet(day); }, 31.5);
}

TEST_P(SixWeeks, ALastingShiftBecomesTheNewNormal) {
  expect_caught([](double day) { return quiet(day) + (day >= 30.5 ? 25 : 0); }, 30.5, 2);
  expect_caught([](double day) { return quiet(day) * (day >= 30.5 ? 1.7 : 1); }, 30.5, 2);
  EXPECT_NEAR(bands[bands.size() - 144].expected, 1.7 * quiet(41.5), 4);
}

TEST_P(SixWeeks, AWeekdayThatLooksLikeAWeekendIsCaught) {
  // The two begin to differ at about eight.
  expect_caught([](double day) { return std::floor(day) == 37 ? rhythm(day, true) : quiet(day); },
                37.33);
}

TEST_P(SixWeeks, AMissingNightlyJobIsCaught) {
  expect_caught([](double day) { return quiet(day) + (std::floor(day) == 37 ? 0 : job(day)); },
                37 + 4.0 / 24);
}

TEST_P(SixWeeks, AnIncidentMovesNeitherItsOwnBandNorTheNextWeeks) {
  incidents_of(quiet);
  const std::vector<UsualBand> undisturbed = std::exchange(bands, {});
  const auto found =
      incidents_of([](double day) { return quiet(day) + (day >= 30.3 && day < 30.9 ? 200 : 0); });
  ASSERT_EQ(found.size(), 1);
  EXPECT_NEAR(found[0].end, 30.9, 0.01);
  EXPECT_FALSE(found[0].is_open);
  for (const double day : {30.4, 30.6, 30.85, 31.6, 37.6}) {
    const auto step = static_cast<std::size_t>(288 * day);
    EXPECT_NEAR(bands[step].expected, undisturbed[step].expected, 5) << day;
    EXPECT_LT(bands[step].upper, quiet(day) + 30) << day;
  }
}

TEST(AnomalyDetector, ScoresAnyScaleThroughGapsAndLeapsOfTheClock) {
  for (const double scale : {0.0, 1e-9, 1.0, -1e12, 1e99}) {
    for (const double step : {60.0, 3600.0, 86400.0}) {
      Noise noise;
      AnomalyDetector detector(Seconds(step), 0, nullptr);
      double time = 1.7e9;
      for (int i = 0; i < 2000; ++i) {
        time += i == 1500 ? 3e7 : i == 1700 ? -3e7 : step;
        const UsualBand band = detector.expect(time);
        detector.learn(i % 97 == 5 ? NAN : scale * (5 + noise.normal()));
        if (i < 1000) continue;
        ASSERT_TRUE(band.lower < band.expected && band.expected < band.upper &&
                    std::isfinite(band.upper - band.lower))
            << scale << ' ' << step << ' ' << i;
      }
    }
  }
}

TEST(AnomalyDetector, PassesOverAChangeThatIsTooSmallToMatter) {
  for (const double least : {0.0, 0.05}) {
    AnomalyDetector detector(Seconds(300), least, nullptr);
    for (int step = 0; step < 600; ++step) {
      detector.expect(300.0 * step);
      detector.learn(0.002);
    }
    EXPECT_EQ(detector.expect(300.0 * 600).score_of(0.03) > 1, least == 0);
  }
}

}  // namespace
}  // namespace foreload
