#pragma once

#include <cstddef>
#include <span>
#include <vector>

#include "core/stats/delay_line.hpp"

namespace foreload {

/// Exact quantiles of the last `window` values, which must not be NaN.
///
/// The window is kept sorted in one array. For a few hundred values, shifting them is cheaper than
/// following the pointers of a tree, and allocates nothing.
class RunningQuantiles {
 public:
  explicit RunningQuantiles(std::size_t window);

  void add(double value);

  /// Interpolates between neighbours, as R's default does. `share` is from 0 to 1. 0 when empty.
  [[nodiscard]] double quantile(double share) const;
  [[nodiscard]] double median() const { return quantile(0.5); }
  [[nodiscard]] std::size_t size() const { return arrivals_.size(); }

  [[nodiscard]] std::span<const double> sorted() const { return {sorted_.data(), size()}; }

  void clear() { arrivals_.clear(); }

 private:
  DelayLine<double> arrivals_;
  std::vector<double> sorted_;  ///< The first `size()` are in use.
};

}  // namespace foreload
