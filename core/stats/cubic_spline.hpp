#pragma once

#include <span>
#include <vector>

namespace foreload {

/// The natural cubic spline through points whose abscissae are fixed.
/// Its curvature is zero at both ends, so it goes on beyond them as a straight line.
class CubicSpline {
 public:
  /// `knots` are at least two, in increasing order.
  explicit CubicSpline(std::vector<double> knots);

  /// Passes the curve through one value for each knot, without allocating.
  void fit(std::span<const double> values);

  [[nodiscard]] double at(double x) const;

 private:
  std::vector<double> knots_;
  std::vector<double> values_;
  std::vector<double> curvatures_;  ///< second derivatives at the knots
  std::vector<double> pivots_;
};

}  // namespace foreload
