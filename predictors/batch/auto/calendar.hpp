#pragma once

#include <algorithm>
#include <chrono>
#include <cmath>
#include <cstddef>

#include "text/duration.hpp"

namespace foreload::batch_auto {

inline std::size_t nearest_count(double steps) {
  return static_cast<std::size_t>(std::llrint(steps));
}

/// The step within the first period that is in the same phase as `step`.
inline std::size_t phase_of(std::size_t step, double period) {
  if (static_cast<double>(step) < period) return step;
  return static_cast<std::size_t>(std::fmod(static_cast<double>(step), period));
}

/// The step of the coming period that is in the same phase as the one `back` steps before it.
inline std::size_t phase_behind(std::size_t back, double period) {
  const auto steps = static_cast<double>(back);
  const double phase = std::ceil(steps / period) * period - steps;
  return static_cast<std::size_t>(std::clamp(phase, 0.0, std::ceil(period) - 1));
}

/// The periods that load keeps, in steps. They need not be whole.
struct Calendar {
  explicit Calendar(Seconds step)
      : hour(std::chrono::hours(1) / step),
        day(std::chrono::days(1) / step),
        week(std::chrono::weeks(1) / step),
        cycle(day >= 2 ? day : (week >= 2 ? week : 4)) {}

  /// An odd number of steps, so that a window that wide has a middle.
  [[nodiscard]] std::size_t window(double hours) const {
    return nearest_count(hours * hour / 2) * 2 + 1;
  }

  double hour;
  double day;
  double week;
  double cycle;  ///< The first that steps can show of the day, the week and four steps.
};

}  // namespace foreload::batch_auto
