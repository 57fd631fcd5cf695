#pragma once

#include <span>
#include <vector>

#include "predictors/batch/auto/panel.hpp"

namespace foreload::batch_auto {

/// How the experts would have done on the recent past, forecasting from `nearest` to `reach` steps
/// on. The panel is replayed from many origins, and every forecast is kept beside its outcome.
///
/// A replay has a little hindsight, as the history was smoothed and cleaned as a whole.
class Trial {
 public:
  Trial(const Panel& panel, std::size_t nearest, std::size_t reach);

  /// The log of each expert's usual error, plus a constant. It is a geometric mean over the
  /// replays, so that one wild day counts for no more than any other.
  [[nodiscard]] const PerExpert& record() const { return record_; }

  /// The log of each expert's error in the last two or three replays, plus a constant.
  [[nodiscard]] PerExpert form() const;

  /// Outcome less forecast, had the experts voted with these weights.
  [[nodiscard]] std::vector<double> errors(std::span<const double> weights) const;

  [[nodiscard]] std::size_t replays() const { return replays_; }

 private:
  /// Each expert's summed error from one origin. Empty if there were only gaps to forecast.
  PerExpert replay(const Panel& panel, std::size_t origin, std::size_t nearest, std::size_t reach);

  std::size_t replays_ = 0;
  std::vector<double> outcomes_;
  std::vector<double> forecasts_;  ///< a row of experts for each outcome
  PerExpert record_;
  PerExpert latest_errors_;
};

}  // namespace foreload::batch_auto
