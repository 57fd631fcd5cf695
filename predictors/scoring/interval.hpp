#pragma once

#include <cstddef>
#include <optional>

#include "predictors/forecast.hpp"
#include "predictors/online/predictor.hpp"
#include "predictors/scoring/pending_forecast.hpp"
#include "stats/fading_mean.hpp"
#include "stats/recent_range.hpp"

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
/// to a far smaller range.
/// They arrive a horizon late, but the last three terms respond at once. `scale` grows after a
/// miss on its side and shrinks after a hit, by amounts that cancel when the misses are their share
/// (Gibbs and Candes, "Adaptive conformal inference under distribution shift", 2021).
///
/// On each measured step call `observe`, then `learn` if a forecast has come due, then `around`.
class Interval {
 public:
  /// `level` is the coverage promised, strictly between 0 and 1. `steps` is the horizon.
  Interval(double level, std::size_t steps);

  void observe(double trend);

  void learn(const PendingForecast& due, double outcome);

  /// For a forecast issued now, whose outcome must lie within `reach`. Absent until the first
  /// `learn`.
  [[nodiscard]] std::optional<Bounds> around(double forecast, Spread spread,
                                             const Projection& projection, Range reach) const;

  void reset() { *this = Interval(level_, steps_); }

 private:
  struct Weights;

  struct Side {
    double scale;
    FadingMean root_error;  ///< an error on the other side counts as 0
  };

  [[nodiscard]] double plausible_error() const;
  void calibrate(Side& side, bool missed) const;
  [[nodiscard]] double margin(const Side& side, const Weights& weights, double spread,
                              double visited) const;

  double level_;
  std::size_t steps_;
  double root_steps_;
  double lasting_share_;
  double after_miss_;
  double after_hit_;
  Side below_;
  Side above_;
  FadingMean latest_error_;
  RecentRange root_errors_;
  RecentRange trends_;
  FadingMean volatility_;
  FadingMean usual_volatility_;
  double last_trend_ = 0;
  double steps_seen_ = 0;
};

}  // namespace foreload
