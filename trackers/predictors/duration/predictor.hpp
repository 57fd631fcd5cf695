#pragma once

#include <functional>
#include <span>

#include "trackers/predictors/forecast.hpp"

namespace foreload {

/// When a run starts.
struct Start {
  double time = 0;         ///< Unix seconds
  double time_of_day = 0;  ///< as the local clock shows it, in seconds from 0 to under 86,400
};

struct FinishedRun {
  Start start;
  double seconds = 0;  ///< finite, and at least 0
};

/// The starts of the runs that have not ended yet, oldest first.
using Running = std::span<const Start>;

/// How long a run will take. It stays valid when its predictor has changed or gone.
struct DurationForecast {
  double seconds = 0;
  /// The time within which this share of runs finish, for a share strictly between 0 and 1.
  /// It never falls as the share rises, and is never negative.
  std::function<double(double share)> quantile;

  /// They always hold `seconds`.
  [[nodiscard]] Bounds bounds(double level) const;

  /// The chance that the run takes no longer than this.
  [[nodiscard]] double chance_within(double deadline) const;

  /// How much longer a run will take that has gone on for this long.
  [[nodiscard]] DurationForecast remaining_after(double elapsed) const;
};

/// Learns one job's runs in the order in which they finish, and forecasts its next.
/// Its memory is bounded, it reads no clock, and the same runs give the same forecasts.
class DurationPredictor {
 public:
  virtual ~DurationPredictor() = default;

  virtual void learn(const FinishedRun& run) = 0;

  /// Called only after `learn`.
  [[nodiscard]] virtual DurationForecast forecast(const Start& start, Running running) const = 0;
};

}  // namespace foreload
