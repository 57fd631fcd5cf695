#pragma once

#include <span>
#include <vector>

namespace foreload {

/// The Kalman smoother of a level that wanders at random and is seen through noise. Each estimate
/// uses the values on both sides of it, so it has no delay. NaN is a gap.
///
/// `wander` is the variance of the level's step, over that of the noise.
std::vector<double> smooth_local_level(std::span<const double> values, double wander);

/// The `wander` at which the filter's gain settles at that of an exponential mean of `n` values.
constexpr double wander_like_ema(double n) {
  return 4 / (n * n - 1);
}

}  // namespace foreload
