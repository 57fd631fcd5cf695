#pragma once

#include <cstddef>
#include <optional>

#include "trackers/predictors/online/predictor.hpp"
#include "trackers/predictors/scoring/pending.hpp"
#include "trackers/predictors/scoring/volatility.hpp"

namespace foreload {

/// Bounds for any online predictor at one horizon. Each side has a margin of its own:
///
///     margin = scale * (sum of weight[i] * sqrt(term[i])) ^ 2
///
/// Summing roots keeps one large term, left over from a burst, from deciding the margin. The terms:
///
/// - The errors on this side, over a long time.
/// - The latest errors, on either side.
/// - The spread of the other plausible forecasts on this side.
/// - How far the trend has lately been on this side.
/// - How much the trend moves in a step.
///
/// Errors are forgotten once, for some minutes, none so large has recurred or the trend has kept
/// to a far smaller range. They arrive a horizon late, but the last three terms respond at once.
/// `scale` grows after a miss on its side and shrinks after a hit, by amounts that cancel when the
/// misses are their share (Gibbs and Candes, "Adaptive conformal inference under distribution
/// shift", 2021).
class Interval {
 public:
  /// `level` is the coverage promised, strictly between 0 and 1. `steps` is the horizon.
  Interval(double level, std::size_t steps);

  void learn(const PackedForecast& due, double outcome, const Volatility& trend);

  /// For a forecast issued now, whose outcome must lie within `reach`. Absent until the first
  /// `learn`.
  [[nodiscard]] std::optional<Bounds> around(double forecast, Spread spread,
                                             const Projection& projection, Range reach,
                                             const Volatility& trend) const;

  void reset() { *this = Interval(level_, steps_); }

 private:
  struct Weights;

  struct Side {
    double scale;
    FadingMean root_error;  ///< an error on the other side counts as 0
  };

  void calibrate(Side& side, bool missed) const;
  [[nodiscard]] double margin(const Side& side, const Weights& weights, double spread,
                              double visited, const Volatility& trend) const;

  double level_;
  std::size_t steps_;
  double lasting_share_;
  double after_miss_;
  double after_hit_;
  Side below_;
  Side above_;
  FadingMean latest_error_;
  RecentRange root_errors_;
};

}  // namespace foreload
