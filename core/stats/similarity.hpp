#pragma once

// How alike two equally long series are. No value is NaN.

#include <cstddef>
#include <span>

namespace foreload {

/// Pearson's; 0 if either never changes.
double correlation(std::span<const double> a, std::span<const double> b);

/// The correlation of `a[t - lead]` with `b[t]`, as R's `ccf(b, a)`: high if `a` moves first.
double cross_correlation(std::span<const double> a, std::span<const double> b, std::ptrdiff_t lead);

struct Alignment {
  std::ptrdiff_t lead = 0;  ///< how many steps the first series runs ahead of the second
  double correlation = 0;
};

/// The peak of the cross-correlation within `reach` steps either way, which is less than the
/// length. It stays at no lead unless the peak is higher than chance would give.
Alignment align(std::span<const double> a, std::span<const double> b, std::size_t reach);

/// Dynamic time warping: the least sum of `|a[i] - b[j]|` along a path from the first pair to the
/// last that never goes back, nor lets `i` and `j` part by more than `reach`.
double warped_distance(std::span<const double> a, std::span<const double> b, std::size_t reach);

}  // namespace foreload
