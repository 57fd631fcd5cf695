#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include "core/text/duration.hpp"

namespace foreload {

/// Turns samples' times into the steps that the models count in. Each sample is one step, and a
/// longer wait between two is a gap of so many more.
class GapCounter {
 public:
  explicit GapCounter(Seconds step) : step_(step.count()) {}

  /// The steps that are missing before a sample with this time.
  std::size_t missing_before(double time) {
    constexpr double max_gap = 1e12;
    const double steps = (time - std::exchange(previous_, time)) / step_;
    return steps >= 1.5 ? static_cast<std::size_t>(std::round(std::min(steps, max_gap))) - 1 : 0;
  }

 private:
  double step_;
  double previous_ = NAN;
};

}  // namespace foreload
