#pragma once

#include <algorithm>
#include <cmath>

#include "core/stats/fading_mean.hpp"
#include "core/stats/recent_range.hpp"

namespace foreload {

/// How far and how fast a trend has lately moved, for the bounds at one horizon. It is the same for
/// every predictor. Call `add` before the rest.
class Volatility {
 public:
  explicit Volatility(std::size_t horizon_steps)
      : steps_(static_cast<double>(horizon_steps)),
        root_steps_(std::sqrt(steps_)),
        trends_(std::max(visited_steps, 2 * horizon_steps)),
        usual_move_(FadingMean::with_memory(usual_memory + steps_)) {}

  void add(double trend) {
    if (steps_seen_++ > 0) {
      move_.add(std::abs(trend - last_trend_));
      usual_move_.add(move_.mean());
    }
    last_trend_ = trend;
    trends_.add(trend);
  }

  /// Where the trend has been in the last few minutes.
  [[nodiscard]] const Range& visited() const { return trends_.range(); }

  /// Some predictors extend a slope, and so stray further the further they look.
  [[nodiscard]] double max_plausible_error() const {
    return std::max(4.0, steps_ / 30) * trends_.width();
  }

  /// How far a random walk with the present moves would go by the horizon.
  [[nodiscard]] double random_walk() const { return move_.mean() * root_steps_; }

  /// The least margin in a surge, of which past errors say nothing. Otherwise it is not above 0.
  [[nodiscard]] double surge_margin() const {
    const double excess = move_.mean() - surge_factor * usual_move_.mean();
    return std::min(surge_reach * root_steps_ * excess, trends_.width());
  }

  /// The horizon as a share of the steps so far, up to 1.
  [[nodiscard]] double horizon_share() const { return std::min(1.0, steps_ / steps_seen_); }

 private:
  // Memories, in steps.
  static constexpr std::size_t visited_steps = 280;
  static constexpr double move_memory = 60;
  static constexpr double usual_memory = 400;

  /// Moves beyond this many times the usual are a surge.
  static constexpr double surge_factor = 3;
  /// The margin is then so many times as far as a random walk would go on the excess.
  static constexpr double surge_reach = 2.7;

  double steps_;
  double root_steps_;
  RecentRange trends_;
  FadingMean move_ = FadingMean::with_memory(move_memory);  ///< in one step
  FadingMean usual_move_;
  double last_trend_ = 0;
  double steps_seen_ = 0;
};

}  // namespace foreload
