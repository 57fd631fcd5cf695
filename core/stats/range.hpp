#pragma once

#include <algorithm>
#include <cmath>

namespace foreload {

/// Models take no sample larger than this, so that none of their sums of squares can overflow.
constexpr double max_magnitude = 1e100;

/// The values that a signal can take.
struct Range {
  double lowest = -HUGE_VAL;
  double highest = HUGE_VAL;

  [[nodiscard]] double clamp(double value) const { return std::clamp(value, lowest, highest); }

  friend bool operator==(const Range&, const Range&) = default;
};

}  // namespace foreload
