#include "core/stats/cubic_spline.hpp"

#include <algorithm>
#include <cassert>
#include <utility>

namespace foreload {

CubicSpline::CubicSpline(std::vector<double> knots)
    : knots_(std::move(knots)),
      values_(knots_.size()),
      curvatures_(knots_.size()),
      pivots_(knots_.size()) {
  assert(knots_.size() >= 2);
}

// Solves h[j-1] z[j-1] + 2 (h[j-1] + h[j]) z[j] + h[j] z[j+1] = 6 (slope[j] - slope[j-1]) for the
// curvatures z, with z = 0 at both ends, by one sweep down the tridiagonal system and one back.
void CubicSpline::fit(std::span<const double> values) {
  assert(values.size() == knots_.size());
  std::ranges::copy(values, values_.begin());
  const auto width = [&](std::size_t j) { return knots_[j + 1] - knots_[j]; };
  const auto slope = [&](std::size_t j) { return (values_[j + 1] - values_[j]) / width(j); };
  const std::size_t last = knots_.size() - 1;

  for (std::size_t j = 1; j < last; ++j) {
    const double carried = j > 1 ? width(j - 1) / pivots_[j - 1] : 0;
    pivots_[j] = 2 * (width(j - 1) + width(j)) - carried * width(j - 1);
    curvatures_[j] = 6 * (slope(j) - slope(j - 1)) - carried * curvatures_[j - 1];
  }
  for (std::size_t j = last - 1; j > 0; --j) {
    curvatures_[j] = (curvatures_[j] - width(j) * curvatures_[j + 1]) / pivots_[j];
  }
}

double CubicSpline::at(double x) const {
  const double inside = std::clamp(x, knots_.front(), knots_.back());
  const auto above = std::upper_bound(knots_.begin(), knots_.end() - 1, inside);
  const auto j = static_cast<std::size_t>(above - knots_.begin()) - 1;

  const double width = knots_[j + 1] - knots_[j];
  const double b = (inside - knots_[j]) / width;
  const double a = 1 - b;
  const double left = curvatures_[j] * width / 6;
  const double right = curvatures_[j + 1] * width / 6;
  const double rise = values_[j + 1] - values_[j];

  const double value =
      values_[j] + b * rise + width * ((a * a * a - a) * left + (b * b * b - b) * right);
  const double slope = rise / width - (3 * a * a - 1) * left + (3 * b * b - 1) * right;
  return value + slope * (x - inside);
}

}  // namespace foreload
