#include "offline/backtest/backtest.hpp"

#include <algorithm>

#include "offline/backtest/ratios.hpp"
#include "text/error.hpp"

namespace foreload {
namespace {

template <class Item, class Part>
std::vector<double> parts_of(const std::vector<Item>& items, Part part) {
  std::vector<double> parts(items.size());
  std::ranges::transform(items, parts.begin(), part);
  return parts;
}

/// Best first, with what could not be measured last.
template <class Result, class Cost>
void rank(std::vector<Result>& results, Cost cost) {
  std::ranges::stable_sort(results, {}, [&](const Result& result) {
    return std::isnan(cost(result)) ? HUGE_VAL : cost(result);
  });
}

Column ideal_for(const Trace& trace, const std::optional<Trace>& ideal) {
  if (!ideal) return hindsight_trend(trace);
  if (ideal->samples.front().time > trace.samples.back().time ||
      (ideal->samples.size() > 1 && ideal->samples.back().time < trace.samples.front().time)) {
    throw Error("the times in {} do not meet those in {}", ideal->file, trace.file);
  }
  Column column;
  for (const Sample& sample : trace.samples) {
    const auto after = std::ranges::upper_bound(ideal->samples, sample.time, {}, &Sample::time);
    column.push_back(after == ideal->samples.begin() ? NAN : after[-1].value);
  }
  return column;
}

Models models_for(const Trace& trace, const Backtest& test, const std::string& predictor) {
  Models models{{test.trackers.front().spec}, {predictor}, {}, test.options.level};
  for (const Horizon& horizon : test.options.horizons)
    models.horizons.push_back(horizon.steps(trace.step));
  return models;
}

void test_trackers(Backtest& test, const Progress& progress) {
  for (const std::string& spec : test.options.trackers) test.trackers.push_back({spec, {}, {}});
  for (const Trace& trace : test.traces) {
    const Column ideal = ideal_for(trace, test.options.ideal);
    for (TrackerResult& result : test.trackers) {
      const ModelRun run = run_models(trace, {{result.spec}, {"hold"}, {1}}, progress);
      result.series.push_back(measure_tracker(run.trend, ideal));
    }
  }
  for (auto& [spec, series, overall] : test.trackers) {
    overall.relative_distance = mean_of(parts_of(series, &TrackerMeasures::relative_distance));
    overall.delay = median_of(parts_of(series, &TrackerMeasures::delay));
    overall.noise_index = median_of(parts_of(series, &TrackerMeasures::noise_index));
  }
  rank(test.trackers, [](const auto& result) { return result.overall.relative_distance; });
}

void summarise(PredictorAtHorizon& result) {
  auto& [series, overall, worst, worst_against_naive] = result;
  Ratios against_hold;
  Ratios against_naive;
  for (const PredictorMeasures& one : series) {
    overall.forecasts += one.forecasts;
    against_hold.add(one.against_hold);
    against_naive.add(one.against_naive);
  }
  overall.against_hold = against_hold.mean();
  overall.against_naive = against_naive.mean();
  worst = against_hold.worst();
  worst_against_naive = against_naive.worst();
  overall.relative_error = median_of(parts_of(series, &PredictorMeasures::relative_error));
  overall.coverage = mean_of(parts_of(series, &PredictorMeasures::coverage));
  overall.delay = median_of(parts_of(series, &PredictorMeasures::delay));
}

PredictorResult test_predictor(const Backtest& test, const std::string& spec,
                               const Progress& progress) {
  PredictorResult result{spec, std::vector<PredictorAtHorizon>(test.options.horizons.size())};
  for (const Trace& trace : test.traces) {
    const Models models = models_for(trace, test, spec);
    const ModelRun run = run_models(trace, models, progress);
    for (std::size_t h = 0; h < models.horizons.size(); ++h) {
      result.horizons[h].series.push_back(
          measure_predictor(run.trend, run.horizons[h], models.horizons[h]));
    }
  }
  Ratios against_hold;
  Ratios against_naive;
  for (PredictorAtHorizon& horizon : result.horizons) {
    summarise(horizon);
    against_hold.add(horizon.overall.against_hold);
    against_naive.add(horizon.overall.against_naive);
  }
  result.against_hold = against_hold.mean();
  result.against_naive = against_naive.mean();
  return result;
}

[[noreturn]] void refuse_as_unscored() {
  throw Error(
      "no forecast could be scored: a series needs about three times as many rows as the horizon "
      "has steps; give more rows, or a shorter --horizon");
}

}  // namespace

Models Backtest::winner(const Trace& trace) const {
  return models_for(trace, *this, predictors.front().spec);
}

std::size_t backtest_work(std::span<const Trace> traces, const BacktestOptions& options) {
  std::size_t rows = 0;
  for (const Trace& trace : traces) rows += trace.samples.size();
  return rows * (options.trackers.size() + options.predictors.size());
}

Backtest backtest(std::span<const Trace> traces, BacktestOptions options,
                  const Progress& progress) {
  const auto can_be_scored = [&](const Horizon& horizon) {
    return std::ranges::count_if(traces, [&](const Trace& trace) {
             return first_scored_row(trace.samples.size(), horizon.steps(trace.step)) <
                    trace.samples.size();
           }) > 0;
  };
  if (std::ranges::count_if(options.horizons, can_be_scored) == 0) refuse_as_unscored();

  Backtest test{traces, std::move(options), {}, {}};
  test_trackers(test, progress);
  for (const std::string& spec : test.options.predictors) {
    test.predictors.push_back(test_predictor(test, spec, progress));
  }
  rank(test.predictors, [](const auto& result) { return result.against_hold; });

  const auto scored = [](const auto& horizon) { return horizon.overall.forecasts > 0; };
  if (std::ranges::none_of(test.predictors.front().horizons, scored)) refuse_as_unscored();
  return test;
}

}  // namespace foreload
