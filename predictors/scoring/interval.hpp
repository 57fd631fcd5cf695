#pragma once

#include <cstddef>
#include <optional>

#include "predictors/forecast.hpp"
#include "stats/fading_mean.hpp"

namespace foreload {

/// Bounds for any predictor at one horizon: its forecast, give or take a margin.
///
///     margin = scale * typical error * (1 + volatility now / usual volatility) / 2
///
/// - The typical error is `mean(sqrt |error|) ^ 2`, which one burst inflates far less than a mean.
/// - Volatility is how much the trend has moved per step lately. Errors arrive a horizon late;
///   volatility widens the bounds at once. It tells only part of what is coming, so it governs
///   half the margin.
/// - `scale` grows after a miss and shrinks after a hit, by amounts that cancel exactly when the
///   share of hits is `level`. So coverage is reached whatever shape the errors have (Gibbs and
///   Candes, "Adaptive conformal inference under distribution shift", 2021).
///
/// When an idle signal wakes, its past errors are all near 0. So the margin is at least how far a
/// random walk would go on the volatility that is far beyond the usual.
///
/// On each measured step call `observe`, then `learn` if a forecast has come due, then `around`.
class Interval {
 public:
  /// `level` is the coverage promised, strictly between 0 and 1. `steps` is the horizon.
  Interval(double level, std::size_t steps);

  void observe(double trend);

  /// Takes a forecast that has come due, with the bounds that it was issued with.
  void learn(double forecast, const std::optional<Bounds>& bounds, double outcome);

  /// For a forecast issued now. Absent until the first `learn`.
  [[nodiscard]] std::optional<Bounds> around(double forecast, Range range) const;

  void reset() { *this = Interval(level_, steps_); }

 private:
  double level_;
  std::size_t steps_;
  double rate_;
  double margin_scale_;
  std::optional<double> last_trend_;
  FadingMean root_error_;
  FadingMean volatility_;
  FadingMean usual_volatility_;
};

}  // namespace foreload
