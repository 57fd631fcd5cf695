#include "predictors/duration/replay.hpp"

#include <numeric>
#include <queue>

namespace foreload {

void replay_runs(std::span<const FinishedRun> runs, DurationPredictor& predictor,
                 const OnForecast& on_forecast) {
  std::vector<std::size_t> order(runs.size());
  std::iota(order.begin(), order.end(), std::size_t{0});
  std::ranges::stable_sort(order, {}, [&](std::size_t i) { return runs[i].start.time; });

  using Ending = std::pair<double, std::size_t>;
  std::priority_queue<Ending, std::vector<Ending>, std::greater<>> running;
  std::optional<double> last;
  const auto learn_until = [&](double time) {
    for (; !running.empty() && running.top().first <= time; running.pop()) {
      predictor.learn(runs[running.top().second]);
      last = runs[running.top().second].seconds;
    }
  };
  for (const std::size_t i : order) {
    const auto& [start, seconds] = runs[i];
    learn_until(start.time);
    if (last) on_forecast(i, predictor.forecast(start), *last);
    if (!std::isnan(seconds)) running.emplace(start.time + seconds, i);
  }
  learn_until(HUGE_VAL);
}

}  // namespace foreload
