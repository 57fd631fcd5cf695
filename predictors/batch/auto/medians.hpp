#pragma once

#include <algorithm>
#include <cstddef>
#include <span>
#include <vector>

#include "predictors/batch/predictor.hpp"

namespace foreload::batch_auto {

// The medians pass over gaps, and give NaN where there is nothing else.

/// Reorders `values`. Of two middle values it takes the mean, so that rises and falls fare alike.
double median_in_place(std::span<double> values);

/// The median of the `width` steps around each step. The window stops at the ends of the series
/// instead of shrinking, so that a burst there is outvoted like any other.
Means running_median(std::span<const double> means, std::size_t width);

/// For each step, and for one period beyond the last, the median of the `cycles` latest values a
/// whole number of periods before it. A period need not be a whole number of steps.
Means seasonal_median(std::span<const double> means, double period, std::size_t cycles);

inline double median_of_three(double a, double b, double c) {
  return std::clamp(a, std::min(b, c), std::max(b, c));
}

inline double or_zero(double value) {
  return std::isnan(value) ? 0 : value;
}

}  // namespace foreload::batch_auto
