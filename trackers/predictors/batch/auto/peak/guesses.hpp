#pragma once

#include <array>

#include "trackers/predictors/batch/auto/change_points.hpp"
#include "trackers/predictors/batch/auto/peak/daily_highs.hpp"

namespace foreload::batch_auto {

/// Simple forecasts of the highest value from one moment until a later one: slopes, the last day's
/// and week's shapes, and past peaks with and without their trend.
class PeakGuesses {
 public:
  static constexpr Index count = 29;
  static constexpr Index slope_count = 14;  ///< those come first
  using Values = Eigen::Array<float, count, 1>;

  /// From the first `known` steps of a history that is not constant.
  PeakGuesses(const History& history, Index known);

  /// For the next `steps` steps, at least one.
  [[nodiscard]] Values until(Index steps) const;

  /// The best single guess from a day ahead on.
  [[nodiscard]] float expected(Index steps) const;

  /// From 0 to 1: how clearly that guess rests on growth that goes on.
  [[nodiscard]] float confidence() const { return confidence_; }

  /// The changes over each day, or a shorter span if there are few days, in spans that end now.
  [[nodiscard]] const Array& daily_changes() const { return daily_changes_; }

  /// What those changes come to. None of these follows one wild day.
  struct Pace {
    float usual = 0;     ///< their winsorised mean
    float of_month = 0;  ///< the median of the last four weeks'
    float recent = 0;    ///< the median of the last days'
  };
  [[nodiscard]] const Pace& pace() const { return pace_; }

  [[nodiscard]] const DailyHighs& daily() const { return daily_; }
  [[nodiscard]] const RecentLine& line() const { return line_; }

 private:
  /// The last day or week, to be repeated.
  struct Cycle {
    Cycle(const ArrayView& values, Index period);

    /// The peak of so many steps, if each repeat is `gain` higher than the one before.
    [[nodiscard]] float peak(Index steps, float gain) const;

    Array highest;    ///< until each of its steps
    float drift = 0;  ///< from the step before it to its last
  };

  DailyHighs daily_;
  Index span_;  ///< of a daily change
  Array daily_changes_;
  Pace pace_;
  float steady_pace_ = 0;  ///< the usual change in a step, as far as it is no chance
  float confidence_ = credence(daily_.steadiness() / 2);
  RecentLine line_;
  float last_;
  float highest_;
  float highest_lately_;
  Eigen::Array<float, slope_count, 1> slopes_;
  std::array<Cycle, 2> cycles_;
};

}  // namespace foreload::batch_auto
