#pragma once

#include <memory>
#include <span>
#include <string_view>

#include "core/stats/running_quantiles.hpp"
#include "trackers/predictors/duration/predictor.hpp"
#include "trackers/predictors/scoring/evaluator.hpp"

namespace foreload {

/// One job's predictor, beside what its naive guesses need. The agent and the commands both run it.
class DurationModel {
 public:
  /// No predictor remembers more runs, and the median so far is of this many.
  static constexpr std::size_t max_runs = 1000;

  /// Only the latest so many of the runs that are going count as evidence.
  static constexpr std::size_t max_running = 256;

  /// Takes a run's place in the list, and the forecast that was made at its start.
  using OnForecast = std::function<void(std::size_t run, const IssuedForecast&)>;

  /// Throws Error for a wrong spec.
  DurationModel(std::string_view spec, double level);

  /// Runs are learnt in the order in which they finish.
  void learn(const FinishedRun& run);

  /// Goes through the runs in order of start, and forecasts each from those that had finished by
  /// then, if any had, and those that were still going. In the end it has learnt them all. A run of
  /// NaN seconds teaches nothing.
  void replay(std::span<const FinishedRun> runs, const OnForecast& on_forecast);

  // Each is empty until a run has been learnt.
  [[nodiscard]] const std::optional<FinishedRun>& last_run() const { return last_run_; }
  [[nodiscard]] std::optional<DurationForecast> forecast(const Start& start,
                                                         Running running = {}) const;
  [[nodiscard]] std::optional<IssuedForecast> issue(const Start& start, Running running = {}) const;

 private:
  std::unique_ptr<DurationPredictor> predictor_;
  double level_;
  std::optional<FinishedRun> last_run_;
  RunningQuantiles durations_{max_runs};
};

}  // namespace foreload
