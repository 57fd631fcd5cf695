#pragma once

#include <cmath>

#include "trackers/predictors/duration/auto/views.hpp"

namespace foreload {

/// A past run's duration, and how likely each view thinks it to recur.
struct Precedent {
  double seconds = 0;
  PerView weights{};
  bool finished = true;    ///< if not, it had only lasted so long
  double batch_share = 1;  ///< one over the number of runs in its batch
};

/// How far apart two durations are. It is near `|log(a / b)|` while that is small, but allows
/// for runs of 0 seconds, and never exceeds 2 however wild an outlier is.
inline double relative_gap(double a, double b) {
  return a == b ? 0 : 2 * std::abs(a - b) / (a + b);
}

}  // namespace foreload
