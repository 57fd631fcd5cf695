#include "cli/backtest/model_run.hpp"

#include <algorithm>

#include "core/signals/gap_counter.hpp"
#include "trackers/predictors/model_set.hpp"

namespace foreload {
namespace {

constexpr std::size_t rows_between_reports = 4096;
constexpr std::size_t warm_up_rows = 120;

}  // namespace

// One horizon for the first forecast to come due and train the models, and one for the next.
std::size_t first_scored_row(std::size_t rows, std::size_t horizon) {
  return std::min(warm_up_rows, rows / 5) + 2 * horizon;
}

ModelRun run_models(const Trace& trace, const Models& models, const Progress& progress,
                    std::size_t scored_from) {
  const std::size_t rows = trace.samples.size();
  const Column unknown(rows, NAN);
  ModelRun run{unknown, {}};
  for (const std::size_t horizon : models.horizons) {
    const std::size_t first = std::max(first_scored_row(rows, horizon), scored_from);
    run.horizons.push_back({unknown, unknown, unknown, first});
  }

  ModelSet model_set(models);
  GapCounter gaps(trace.step);
  for (std::size_t row = 0; row < rows; ++row) {
    if (progress && (row + 1) % rows_between_reports == 0) progress(rows_between_reports);
    const auto& [time, value] = trace.samples[row];
    model_set.skip(gaps.missing_before(time));
    model_set.observe(value);
    if (std::isnan(value)) continue;
    run.trend[row] = model_set.trends().front().value_or(NAN);
    for (std::size_t h = 0; h < run.horizons.size(); ++h) {
      const auto& scored = model_set.scored(h);
      if (!scored) continue;
      ForecastColumns& due = run.horizons[h];
      const Bounds bounds = scored->bounds.value_or(Bounds{NAN, NAN});
      due.forecast[row] = scored->value;
      due.lower[row] = bounds.lower;
      due.upper[row] = bounds.upper;
      if (row >= due.first_scored) due.evaluator.add(*scored, run.trend[row]);
    }
  }
  if (progress) progress(rows % rows_between_reports);
  return run;
}

Column values_of(const Trace& trace) {
  Column values(trace.samples.size());
  std::ranges::transform(trace.samples, values.begin(), &Sample::value);
  return values;
}

}  // namespace foreload
