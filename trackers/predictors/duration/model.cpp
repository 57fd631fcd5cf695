#include "trackers/predictors/duration/model.hpp"

#include <numeric>
#include <queue>
#include <ranges>
#include <set>

#include "trackers/predictors/duration/registry.hpp"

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

  using Ending = std::pair<double, std::size_t>;  // with its place in `order`
  std::priority_queue<Ending, std::vector<Ending>, std::greater<>> endings;
  std::set<std::size_t> going;
  const auto learn_until = [&](double time) {
    for (; !endings.empty() && endings.top().first <= time; endings.pop()) {
      going.erase(endings.top().second);
      learn(runs[order[endings.top().second]]);
    }
  };
  std::vector<Start> running;
  for (std::size_t place = 0; place < order.size(); ++place) {
    const auto& [start, seconds] = runs[order[place]];
    learn_until(start.time);
    running.clear();
    for (const std::size_t other : going | std::views::reverse | std::views::take(max_running))
      running.push_back(runs[order[other]].start);
    std::ranges::reverse(running);
    if (const auto issued = issue(start, running)) on_forecast(order[place], *issued);
    if (std::isnan(seconds)) continue;
    endings.emplace(start.time + seconds, place);
    going.insert(place);
  }
  learn_until(HUGE_VAL);
}

std::optional<DurationForecast> DurationModel::forecast(const Start& start, Running running) const {
  return last_run_ ? std::optional(predictor_->forecast(start, running)) : std::nullopt;
}

std::optional<IssuedForecast> DurationModel::issue(const Start& start, Running running) const {
  if (!last_run_) return std::nullopt;
  const DurationForecast made = predictor_->forecast(start, running);
  return IssuedForecast{made.seconds, made.bounds(level_),
                        duration_guesses(last_run_->seconds, durations_.median())};
}

}  // namespace foreload
