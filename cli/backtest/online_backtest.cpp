#include "cli/backtest/online_backtest.hpp"

#include <algorithm>

#include "core/text/error.hpp"

namespace foreload {
namespace {

template <class Item, class Part>
std::vector<double> parts_of(const std::vector<Item>& items, Part part) {
  std::vector<double> parts(items.size());
  std::ranges::transform(items, parts.begin(), part);
  return parts;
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

[[noreturn]] void refuse_as_unscored() {
  throw Error(
      "no forecast could be scored: a series needs about three times as many rows as the horizon "
      "has steps; give more rows, or a shorter --horizon");
}

}  // namespace

std::size_t OnlineOptions::work(std::span<const Trace> traces) const {
  std::size_t rows = 0;
  for (const Trace& trace : traces) rows += trace.samples.size();
  return rows * (trackers.size() + predictors.size());
}

OnlineBacktest::OnlineBacktest(std::span<const Trace> inputs, OnlineOptions asked,
                               const Progress& progress)
    : traces(inputs), options(std::move(asked)) {
  std::size_t scorable = 0;
  for (const Horizon& horizon : options.horizons) {
    for (const Trace& trace : traces) {
      const std::size_t rows = trace.samples.size();
      if (first_scored_row(rows, horizon.steps(trace.step)) < rows) ++scorable;
    }
  }
  if (scorable == 0) refuse_as_unscored();

  test_trackers(progress);
  for (const std::string& spec : options.predictors)
    results.push_back(test_predictor(spec, progress));
  std::ranges::stable_sort(results, {}, [](const Result& each) { return each.overall.rank(); });
  if (results.front().overall.forecasts == 0) refuse_as_unscored();
}

Models OnlineBacktest::models_for(const Trace& trace, const std::string& predictor) const {
  Models models{{trackers.front().spec}, {predictor}, {}, options.level};
  for (const Horizon& horizon : options.horizons)
    models.horizons.push_back(horizon.steps(trace.step));
  return models;
}

void OnlineBacktest::test_trackers(const Progress& progress) {
  for (const std::string& spec : options.trackers) trackers.push_back({spec});
  for (const Trace& trace : traces) {
    const Column ideal = ideal_for(trace, options.ideal);
    for (TrackerResult& result : trackers) {
      const ModelRun run = run_models(trace, {{result.spec}, {"hold"}, {1}}, progress);
      result.series.push_back(measure_tracker(run.trend, ideal));
    }
  }
  for (auto& [spec, series, overall] : trackers) {
    overall.relative_distance = mean_of(parts_of(series, &TrackerMeasures::relative_distance));
    overall.delay = median_of(parts_of(series, &TrackerMeasures::delay));
    overall.noise_index = median_of(parts_of(series, &TrackerMeasures::noise_index));
  }
  std::ranges::stable_sort(trackers, {}, [](const TrackerResult& each) {
    return std::fmin(each.overall.relative_distance, HUGE_VAL);  // with the unknown last
  });
}

OnlineBacktest::Result OnlineBacktest::test_predictor(const std::string& spec,
                                                      const Progress& progress) const {
  Result result{spec, std::vector<OnlineFigures>(options.horizons.size())};
  for (const Trace& trace : traces) {
    const Models models = models_for(trace, spec);
    const ModelRun run = run_models(trace, models, progress);
    for (std::size_t h = 0; h < models.horizons.size(); ++h) {
      result.horizons[h].series.push_back(
          measure_predictor(run.trend, run.horizons[h], models.horizons[h]));
    }
  }
  for (auto& [series, scores, relative_error, delay] : result.horizons) {
    for (const PredictorMeasures& one : series) scores.add(one.scores);
    relative_error = median_of(parts_of(series, &PredictorMeasures::relative_error));
    delay = median_of(parts_of(series, &PredictorMeasures::delay));
    result.overall.add(scores);
  }
  return result;
}

}  // namespace foreload
