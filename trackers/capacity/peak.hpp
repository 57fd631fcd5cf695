#pragma once

#include <cstddef>
#include <span>

namespace foreload {

/// An upper bound on the highest of the next `steps` samples, at the upper end of `level`. There is
/// at least one sample, and none is NaN. It is never below the last.
///
/// It measures how far the samples of each recent window rose above the mean of the window before,
/// and fits a Gumbel distribution, as suits maxima. That also says how much higher the maximum of a
/// longer span is, where the horizon is too long to have been seen often.
double peak_bound(std::span<const double> samples, std::size_t steps, double level);

}  // namespace foreload
