#pragma once

#include <algorithm>
#include <span>

#include "predictors/batch/auto/calendar.hpp"

namespace foreload::batch_auto {

/// A steady climb or descent that began at some step and has not ended.
struct Trend {
  double slope = 0;  ///< per step
  double doubt = 0;  ///< how far the slope could be out and still fit
  double onset = 0;

  [[nodiscard]] double at(std::size_t step) const {
    return slope * std::max(static_cast<double>(step) - onset, 0.0);
  }
};

/// Extending a slope mostly extends noise, so the slope is 0 unless the series has lately kept
/// close to a straight line, and is not in the habit of giving such gains back.
Trend find_trend(std::span<const double> means, const Calendar& calendar);

}  // namespace foreload::batch_auto
