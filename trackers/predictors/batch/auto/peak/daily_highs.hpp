#pragma once

#include "trackers/predictors/batch/auto/history.hpp"

namespace foreload::batch_auto {

/// From 0 to 1: how much of an effect to believe, given its t-statistic.
inline float credence(float t) {
  const float power = t * t * t * t;
  return 1 - 5 / (power + 5);
}

/// The highest value of each of the last days, and how those grow. Weeks ahead, they say more of
/// the peak than any one step does.
struct DailyHighs {
  /// From the first `known` steps.
  DailyHighs(const History& history, Index known);

  /// A robust trend, and the highs with that taken out, as if each had come today.
  struct Trend {
    float slope = 0;  ///< in a day
    float highest = 0;
    float typical = 0;  ///< the median of the weeks' highest
    float scatter = 0;  ///< the mean distance from the same weekday a week before
  };

  /// The t-statistic of its growth; 0 if it shrinks.
  [[nodiscard]] float steadiness() const;

  /// Where a week's highest value will be after so many days, if the trend goes on as far as it
  /// stands out from the scatter. A load's growth compounds, and that of what piles up does not.
  [[nodiscard]] float expected(float days) const;

  /// How far a day's mean typically strays from its trend, as a share of that mean. `values` are
  /// the known steps.
  [[nodiscard]] float variation(const ArrayView& values) const;

  /// Where `level`, one of those of `compound`, will be after so many days.
  [[nodiscard]] float grown(float level, float days) const;

  Index day;    ///< in steps; one, where a step is a day or longer
  Index week;   ///< likewise
  Array highs;  ///< oldest first
  Trend linear;
  /// Of the highs' logarithms if all are above 0, and otherwise the same as `linear`.
  Trend compound;
  float recent_slope = 0;  ///< the median of the last days' changes
  float zero;
  bool are_positive = false;
  float swing = 0;  ///< how far it falls back within a week, as a share of its height
};

}  // namespace foreload::batch_auto
