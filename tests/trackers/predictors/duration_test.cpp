#include "core/stats/segmentation.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/property.hpp"
#include "trackers/predictors/duration/model.hpp"
#include "trackers/predictors/duration/patterns.hpp"
#include "trackers/predictors/duration/registry.hpp"

namespace foreload {
namespace {

using Values = std::vector<double>;

/// The paper did not publish its series. This one has the means, deviations and lengths of its
/// table 5, with the first values that its table 6 gives as turning points.
class ThePaper : public testing::Test {
 protected:
  ThePaper() {
    add(34.7, 2.05, 10, 31.99);
    add(39.58, 0, 1, 39.58);
    add(44.47, 0.47, 3, 44.47);
    add(50.10, 2.00, 6, 46.98);
    add(59.81, 2.10, 6, 56.33);
    add(55.43, 1.45, 4, 56.35);
    add(50.75, 1.51, 7, 52.42);
    add(43.00, 0.94, 2, 43.00 + 0.94 / std::sqrt(2));
    add(38.55, 0, 1, 38.55);
    add(33.01, 1.45, 5, 33.01);
    add(24.88, 1.49, 3, 25.22);
    patterns = valid_patterns(series, segments);
  }

  void add(double mean, double sdev, std::size_t length, double first) {
    segments.push_back({series.size(), series.size() + length});
    series.push_back(first);
    const auto others = static_cast<double>(length - 1);
    const double shift = (mean - first) / others;
    series.resize(series.size() + length - 1, mean + shift);
    if (length < 3) return;
    const double apart =
        std::sqrt((sdev * sdev * others - std::pow(first - mean, 2) - others * shift * shift) / 2);
    series.end()[-1] += apart;
    series.end()[-2] -= apart;
  }

  [[nodiscard]] Values each(double Pattern::*part) const {
    Values values(patterns.size());
    std::ranges::transform(patterns, values.begin(), part);
    return values;
  }

  [[nodiscard]] Values next_after(const Values& latest) const {
    const NormalRun next = match(latest, patterns, 2.21);
    return {next.mean, next.sdev};
  }

  static auto are(const Values& expected) {
    return testing::Pointwise(DoubleNear(0.0051), expected);
  }

  Values series;
  Segments segments;
  std::vector<Pattern> patterns;
};

TEST_F(ThePaper, MaxSdevIsAThirdOfAShareOfTheMean) {
  EXPECT_THAT(
      (Values{max_sdev(44.11, 15), max_sdev(44.11, 20), max_sdev(44.11, 25), max_sdev(44.11, 30)}),
      are({2.21, 2.94, 3.68, 4.41}));
}

TEST_F(ThePaper, EightOfElevenSegmentsArePatternsWithTheseTurningPoints) {
  EXPECT_THAT(each(&Pattern::mean), are({34.7, 44.47, 50.10, 59.81, 55.43, 50.75, 33.01, 24.88}));
  EXPECT_THAT(each(&Pattern::sdev), are({2.05, 0.47, 2.00, 2.10, 1.45, 1.51, 1.45, 1.49}));
  EXPECT_THAT(each(&Pattern::turning_point),
              are({39.58, 46.98, 56.33, 56.35, 52.42, 43.00, 25.22, 31.99}));
}

TEST_F(ThePaper, FourIsTheBestK) {
  EXPECT_EQ(choose_k(series), 4);
}

TEST_F(ThePaper, EachOfTheThreeCasesGivesItsInterval) {
  EXPECT_THAT(next_after({59, 60, 61, 60}), are({59.81, 2.10})) << "calmer than its pattern";
  EXPECT_THAT(next_after({43, 45, 46, 44}), are({46.98, 2.21})) << "noisier: its turning point";
  EXPECT_THAT(next_after({34, 35, 58, 60}), are({59, 2.21})) << "too little after a turning point";
  EXPECT_THAT(next_after({34, 59, 60, 61}), are({59.81, 2.10})) << "enough after one";
}

double sdev(const Values& x, Segment segment) {
  return std::sqrt(variance_of(segment.of(x)));
}

/// Also that they cover the series in order.
bool are_within(const Segments& segments, const Values& x, double limit) {
  std::size_t end = 0;
  for (const Segment& segment : segments) {
    if (segment.begin != end || segment.size() == 0 || sdev(x, segment) > limit) return false;
    end = segment.end;
  }
  return end == x.size();
}

TEST(Segmentation, EndsWithEverySegmentWithinTheLimitAndNoNeighboursMergeable) {
  check_property([] {
    Values x = any_samples();
    x.resize(std::clamp<std::size_t>(x.size(), 1, 96));
    const double limit = *rc::gen::inRange(0, 40) / 100.0;
    const std::size_t fewest = fewest_segments(x, limit).size();
    const auto k = *rc::gen::inRange<std::size_t>(1, 200);
    for (const Segments& found :
         {k_max_sdev(x, limit, k), k_max_sdev(x, limit, choose_k(x)), bottom_up(x, limit)}) {
      RC_ASSERT(are_within(found, x, limit) && found.size() >= fewest);
      for (std::size_t i = 1; i < found.size(); ++i)
        RC_ASSERT(sdev(x, {found[i - 1].begin, found[i].end}) > limit);
    }
    for (const Segments& found :
         {sliding_window(x, limit), top_down(x, limit), fewest_segments(x, limit)})
      RC_ASSERT(are_within(found, x, limit) && found.size() >= fewest);
  });
}

class EveryDurationPredictor : public testing::TestWithParam<std::string_view> {
 protected:
  static DurationForecast after(const Values& durations) {
    const auto predictor = duration_predictors().make(GetParam());
    double time = 0;
    for (const double seconds : durations) {
      predictor->learn({{time, std::fmod(time, 86400)}, seconds});
      time += 1800;
    }
    return predictor->forecast({time, std::fmod(time, 86400)}, {});
  }
};

TEST_P(EveryDurationPredictor, RepeatsAJobThatNeverVaries) {
  for (const double seconds : {0.0, 1e-6, 90.0, 1e9})
    EXPECT_DOUBLE_EQ(after(Values(60, seconds)).seconds, seconds);
}

TEST_P(EveryDurationPredictor, HasOrderedBoundsThatAreNeverNegative) {
  check_property([] {
    Values durations = any_samples();
    durations.push_back(0.5);
    const DurationForecast forecast = after(durations);
    const Bounds narrow = forecast.bounds(0.5);
    const Bounds wide = forecast.bounds(0.99);
    RC_ASSERT(std::ranges::is_sorted(
        Values{0, wide.lower, narrow.lower, forecast.seconds, narrow.upper, wide.upper, 1e9}));
    RC_ASSERT(forecast.chance_within(wide.upper) >= 0.99 && forecast.chance_within(-1) <= 0.001);
  });
}

INSTANTIATE_TEST_SUITE_P(Names, EveryDurationPredictor,
                         testing::ValuesIn(duration_predictors().names()));

TEST(ReplayOfRuns, TeachesARunOnlyOnceItHasFinished) {
  const std::vector<FinishedRun> runs{{{30}, 1}, {{0}, 100},  {{10}, 20},
                                      {{15}, 0}, {{50}, NAN}, {{100}, 5}};
  Values forecasts(runs.size(), -1);
  std::vector<NaiveGuesses> naive(runs.size());
  DurationModel("last", 0.9).replay(runs, [&](std::size_t run, const IssuedForecast& made) {
    forecasts[run] = made.value;
    naive[run] = made.naive;
  });
  EXPECT_THAT(naive.back(), ElementsAre(100, 10.5, 10.5)) << "the last run, and the median";
  EXPECT_THAT(forecasts, ElementsAre(20, -1, -1, -1, 1, 100));
}

}  // namespace
}  // namespace foreload
