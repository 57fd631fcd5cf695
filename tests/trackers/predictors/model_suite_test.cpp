// What every tracker and every predictor must do. A model joins by being in its registry.

#include "tests/support/noise.hpp"
#include "tests/support/property.hpp"
#include "trackers/predictors/model_set.hpp"
#include "trackers/predictors/online/registry.hpp"
#include "trackers/registry.hpp"

namespace foreload {
namespace {

struct Pair {
  std::string tracker;
  std::string predictor;

  friend std::ostream& operator<<(std::ostream& out, const Pair& pair) {
    return out << pair.predictor << " over " << pair.tracker;
  }
};

std::vector<Pair> every_model() {
  std::vector<Pair> pairs{{"spline:mode=batch", "hold"}, {"ema", "tar:gamma=damped"}};
  for (const auto name : trackers().names()) {
    pairs.push_back({std::string(name), std::string(online_predictors().names().front())});
  }
  for (const auto name : online_predictors().names())
    pairs.push_back({"ema:n=10", std::string(name)});
  return pairs;
}

/// The trend, then each forecast with its bounds.
using Row = std::vector<double>;

class EveryModel : public testing::TestWithParam<Pair> {
 protected:
  static ModelSet make(std::optional<Range> range = std::nullopt,
                       std::vector<std::size_t> horizons = {1, 7, 40}) {
    return ModelSet({{GetParam().tracker}, {GetParam().predictor}, std::move(horizons)}, range);
  }

  static Row row_of(const ModelSet& models) {
    Row row;
    if (const auto trend = models.trends().front()) row.push_back(*trend);
    for (const Forecast& forecast : models.forecasts()) {
      const Bounds bounds = forecast.bounds.value_or(Bounds{forecast.value, forecast.value});
      row.insert(row.end(), {bounds.lower, forecast.value, bounds.upper});
    }
    return row;
  }

  static std::vector<Row> feed(ModelSet& models, std::span<const double> samples,
                               double scale = 1) {
    std::vector<Row> rows;
    for (const double sample : samples) {
      models.observe(sample * scale);
      rows.push_back(row_of(models));
    }
    return rows;
  }

  static std::vector<Row> run(std::span<const double> samples, double scale = 1) {
    ModelSet models = make();
    return feed(models, samples, scale);
  }

  static std::vector<double> noisy(std::size_t count) {
    Noise noise;
    std::vector<double> samples(count);
    std::ranges::generate(samples, [&] { return noise.uniform(); });
    return samples;
  }
};

TEST_P(EveryModel, GivesOrderedBoundsWithinTheRangeWhateverTheGaps) {
  check_property([] {
    ModelSet models = make(Range{0, 1});
    for (const double sample : any_samples()) {
      models.observe(sample > 0.95 ? NAN : sample);
      const Row row = row_of(models);
      for (const double number : row) RC_ASSERT(number >= 0 && number <= 1);
      for (std::size_t i = 1; i < row.size(); i += 3)
        RC_ASSERT(row[i] <= row[i + 1] && row[i + 1] <= row[i + 2]);
    }
  });
}

TEST_P(EveryModel, RepeatsItselfAndNeverLooksAhead) {
  check_property([] {
    const auto samples = any_samples();
    auto whole = run(samples);
    whole.resize(samples.size() / 2);
    RC_ASSERT(whole == run(std::span(samples).first(samples.size() / 2)));
  });
}

TEST_P(EveryModel, GivesTheSameAtHugeAndTinyScales) {
  check_property([] {
    const auto samples = any_samples();
    const double scale = *rc::gen::element(0x1p-40, 0x1p50);
    const auto plain = run(samples);
    const auto scaled = run(samples, scale);
    for (std::size_t i = 0; i < plain.size(); ++i) {
      for (std::size_t j = 0; j < plain[i].size(); ++j) {
        RC_ASSERT(std::abs(scaled[i][j] / scale - plain[i][j]) < 1e-6);
      }
    }
  });
}

TEST_P(EveryModel, StaysFiniteThroughWildSamples) {
  const std::array wild{0.0, 1e100, -1e100, 1e-300, 1.0, 1e308, HUGE_VAL};
  ModelSet models = make();
  for (const double pick : noisy(3000)) {
    models.observe(wild[static_cast<std::size_t>(pick * wild.size())]);
    for (const double number : row_of(models)) ASSERT_TRUE(std::isfinite(number));
  }
}

TEST_P(EveryModel, ForecastsAConstantAsThatConstant) {
  for (const double constant : {0.0, 0.3, -7.0, 1e12}) {
    for (const Row& row : run(std::vector(500, constant))) {
      for (const double number : row) ASSERT_NEAR(number, constant, 1e-9 * std::abs(constant));
    }
  }
}

TEST_P(EveryModel, SettlesAfterAStep) {
  std::vector samples(300, 10.0);
  samples.resize(1500, 20.0);
  const Row last = run(samples).back();
  EXPECT_NEAR(last[0], 20, 1e-6);
  for (std::size_t i = 2; i < last.size(); i += 3) EXPECT_NEAR(last[i], 20, 0.05);
}

TEST_P(EveryModel, HoldsItsTrendThroughAShortGap) {
  ModelSet models = make();
  const double before = feed(models, noisy(100)).back().front();
  models.skip();
  EXPECT_EQ(models.trends().front(), before);
  EXPECT_EQ(models.forecasts().size(), 3);
}

TEST_P(EveryModel, StartsAfreshAfterALongGap) {
  ModelSet models = make();
  feed(models, noisy(700), 50);
  models.skip(trackers().make(GetParam().tracker)->window() + 1);
  EXPECT_EQ(row_of(models), Row{});
  EXPECT_EQ(feed(models, noisy(700)), run(noisy(700)));
}

TEST_P(EveryModel, ForecastsEachHorizonRegardlessOfTheOthers) {
  ModelSet alone = make(std::nullopt, {1});
  Row among_others = run(noisy(700)).back();
  among_others.resize(4);
  EXPECT_EQ(feed(alone, noisy(700)).back(), among_others);
}

TEST_P(EveryModel, ReportsTheMeanSoFarUntilItsWindowIsFull) {
  const auto tracker = trackers().make(GetParam().tracker);
  for (std::size_t count = 1; count < tracker->window(); ++count) {
    const auto sample = static_cast<double>(count);
    EXPECT_NEAR(tracker->update(sample), (sample + 1) / 2, 1e-12);
  }
}

TEST_P(EveryModel, ProjectsTheTrendThatSteadySamplesThenGive) {
  check_property([] {
    const auto tracker = trackers().make(GetParam().tracker);
    tracker->update(0.5);
    for (const double sample : any_samples()) tracker->update(sample);
    const auto steps = *rc::gen::inRange<std::size_t>(1, 70);
    const Projection projection = tracker->project(steps);
    double trend = 0;
    for (std::size_t step = 0; step < steps; ++step) trend = tracker->update(3);
    const bool claims_nothing = projection.known == 0 && projection.gain == 1;
    RC_ASSERT(claims_nothing || std::abs(projection.at(3) - trend) < 1e-9);
  });
}

INSTANTIATE_TEST_SUITE_P(Registered, EveryModel, testing::ValuesIn(every_model()));

}  // namespace
}  // namespace foreload
