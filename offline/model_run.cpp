#include "offline/model_run.hpp"

#include <algorithm>

#include "offline/pacer.hpp"
#include "predictors/model_set.hpp"

namespace foreload {
namespace {

constexpr std::size_t rows_between_reports = 4096;

/// The number of each row's step, gaps included.
std::vector<std::size_t> steps_of(const Trace& trace) {
  std::vector<std::size_t> steps;
  Pacer pacer(trace.step);
  for (const Sample& sample : trace.samples) {
    steps.push_back(pacer.missing_before(sample.time) + (steps.empty() ? 0 : steps.back() + 1));
  }
  return steps;
}

}  // namespace

ModelRun run_models(const Trace& trace, const Models& models, const Progress& progress) {
  const std::size_t rows = trace.samples.size();
  const Column unknown(rows, NAN);
  ModelRun run{unknown, {models.horizons.size(), {unknown, unknown, unknown, unknown}}};
  const std::vector<std::size_t> steps = steps_of(trace);
  std::vector<std::size_t> targets(models.horizons.size());

  ModelSet model_set(models);
  for (std::size_t row = 0; row < rows; ++row) {
    if (progress && (row + 1) % rows_between_reports == 0) progress(rows_between_reports);
    if (row > 0) model_set.skip(steps[row] - steps[row - 1] - 1);
    if (model_set.forecasts().empty()) {
      // The models start afresh here, and the agent would have dropped the forecasts still open.
      for (std::size_t h = 0; h < targets.size(); ++h) {
        for (std::size_t open = row; open <= targets[h] && open < rows; ++open) {
          run.horizons[h].forecast[open] = NAN;
        }
        targets[h] = row;
      }
    }
    model_set.observe(trace.samples[row].value);
    if (std::isnan(trace.samples[row].value)) continue;
    run.trend[row] = model_set.trends().front().value_or(NAN);

    for (std::size_t h = 0; h < targets.size(); ++h) {
      std::size_t& target = targets[h];
      const std::size_t due_step = steps[row] + models.horizons[h];
      while (target < rows && steps[target] < due_step) ++target;
      if (target == rows || steps[target] != due_step) continue;
      const Forecast& made = model_set.forecasts()[h];
      const Bounds bounds = made.bounds.value_or(Bounds{NAN, NAN});
      DueForecasts& due = run.horizons[h];
      due.forecast[target] = made.value;
      due.lower[target] = bounds.lower;
      due.upper[target] = bounds.upper;
      due.held[target] = run.trend[row];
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
