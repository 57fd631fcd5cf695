#include "predictors/duration/model.hpp"

#include <numeric>
#include <queue>

#include "predictors/duration/registry.hpp"

namespace foreload {

DurationModel::DurationModel(std::string_view spec, double level)
    : predictor_(duration_predictors().make(spec)), level_(level) {}

void DurationModel::learn(const FinishedRun& run) {
  predictor_->learn(run);
  durations_.add(run.seconds);
  last_run_ = run;
}

void DurationModel::replay(std::span<const FinishedRun> runs, const OnForecast& on_forecast) {
  std::vector<std::size_t> order(runs.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return runs[i].start.time; });

  using Ending = std::pair<double, std::size_t>;
  std::priority_queue<Ending, std::vector<Ending>, std::greater<>> running;
  const auto learn_until = [&](double time) {
    for (; !running.empty() && running.top().first <= time; running.pop())
      learn(runs[running.top().second]);
  };
  for (const std::size_t i : order) {
    const auto& [start, seconds] = runs[i];
    learn_until(start.time);
    if (const auto issued = issue(start)) on_forecast(i, *issued);
    if (!std::isnan(seconds)) running.emplace(start.time + seconds, i);
  }
  learn_until(HUGE_VAL);
}

std::optional<DurationForecast> DurationModel::forecast(const Start& start) const {
  return last_run_ ? std::optional(predictor_->forecast(start)) : std::nullopt;
}

std::optional<IssuedForecast> DurationModel::issue(const Start& start) const {
  if (!last_run_) return std::nullopt;
  const DurationForecast made = predictor_->forecast(start);
  return IssuedForecast{made.seconds, made.bounds(level_),
                        duration_guesses(last_run_->seconds, durations_.median())};
}

}  // namespace foreload
