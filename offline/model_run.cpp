#include "offline/model_run.hpp"

#include <algorithm>

#include "predictors/model_set.hpp"
#include "signals/pacer.hpp"

namespace foreload {
namespace {

constexpr std::size_t rows_between_reports = 4096;

/// The number of each row's step, gaps included.
std::vector<std::size_t> steps_of(const Trace& trace) {
  std::vector<std::size_t> steps;
  steps.reserve(trace.samples.size());
  Pacer pacer(trace.step);
  for (const Sample& sample : trace.samples) {
    steps.push_back(pacer.missing_before(sample.time) + (steps.empty() ? 0 : steps.back() + 1));
  }
  return steps;
}

/// Files the forecasts at one horizon on the rows that they foretell.
class Filer {
 public:
  Filer(std::span<const std::size_t> steps, std::size_t horizon)
      : steps_(steps), horizon_(horizon) {
    due.forecast = due.lower = due.upper = due.held = Column(steps.size(), NAN);
  }

  void file(std::size_t row, const Forecast& made, double trend) {
    const std::size_t due_step = steps_[row] + horizon_;
    while (target_ < steps_.size() && steps_[target_] < due_step) ++target_;
    if (target_ == steps_.size() || steps_[target_] != due_step) return;
    const Bounds bounds = made.bounds.value_or(Bounds{NAN, NAN});
    due.forecast[target_] = made.value;
    due.lower[target_] = bounds.lower;
    due.upper[target_] = bounds.upper;
    due.held[target_] = trend;
  }

  /// When the models start afresh, the agent drops the forecasts that are still open.
  void drop_from(std::size_t row) {
    for (std::size_t open = row; open <= target_ && open < steps_.size(); ++open)
      due.forecast[open] = NAN;
    target_ = row;
  }

  DueForecasts due;

 private:
  std::span<const std::size_t> steps_;
  std::size_t horizon_;
  std::size_t target_ = 0;
};

}  // namespace

ModelRun run_models(const Trace& trace, const Models& models, const Progress& progress) {
  const std::vector<std::size_t> steps = steps_of(trace);
  std::vector<Filer> filers;
  filers.reserve(models.horizons.size());
  for (const std::size_t horizon : models.horizons) filers.emplace_back(steps, horizon);

  ModelRun run{Column(steps.size(), NAN), {}};
  ModelSet model_set(models);
  for (std::size_t row = 0; row < steps.size(); ++row) {
    if (progress && (row + 1) % rows_between_reports == 0) progress(rows_between_reports);
    if (row > 0) model_set.skip(steps[row] - steps[row - 1] - 1);
    if (model_set.forecasts().empty()) {
      for (Filer& filer : filers) filer.drop_from(row);
    }
    model_set.observe(trace.samples[row].value);
    if (std::isnan(trace.samples[row].value)) continue;
    run.trend[row] = model_set.trends().front().value_or(NAN);
    for (std::size_t h = 0; h < filers.size(); ++h)
      filers[h].file(row, model_set.forecasts()[h], run.trend[row]);
  }
  if (progress) progress(steps.size() % rows_between_reports);
  for (Filer& filer : filers) run.horizons.push_back(std::move(filer.due));
  return run;
}

Column values_of(const Trace& trace) {
  Column values(trace.samples.size());
  std::ranges::transform(trace.samples, values.begin(), &Sample::value);
  return values;
}

}  // namespace foreload
