#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include "core/stats/range.hpp"

namespace foreload {

struct Bounds {
  double lower = 0;
  double upper = 0;

  /// Allows for rounding, so that a constant signal lies within bounds of no width.
  [[nodiscard]] bool cover(double value) const {
    const double slack = 1e-9 * std::abs(value);
    return lower - slack <= value && value <= upper + slack;
  }
};

/// How a predictor's recent forecasts at one horizon turned out. A figure is empty until known.
struct Score {
  std::optional<double> error;     ///< mean absolute error
  std::optional<double> skill;     ///< 1 - error / the error of the best naive guess
  std::optional<double> coverage;  ///< share of outcomes that fell within the bounds
  bool beats_no_change = false;    ///< whether the error is below that of the first naive guess
};

struct Forecast {
  double value = 0;
  std::optional<Bounds> bounds;
  Score score;
};

}  // namespace foreload
