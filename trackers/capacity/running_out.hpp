#pragma once

// When a series reaches a limit. The agent and the commands both ask here.

#include <optional>
#include <string_view>

#include "trackers/predictors/batch/predictor.hpp"

namespace foreload {

/// A capacity that a series rises to, or a floor that it falls to.
struct Limit {
  double value = 0;
  bool is_floor = false;

  [[nodiscard]] bool is_reached_by(double present) const {
    return is_floor ? present <= value : present >= value;
  }
};

/// Times are in Unix seconds, and infinite if they are beyond what was asked or can be told.
struct RunningOut {
  /// No date is given further ahead than this many times the length of the history.
  static constexpr std::size_t max_lead_per_history = 10;

  bool already = false;
  double median = HUGE_VAL;
  double earliest = HUGE_VAL;
  double latest = HUGE_VAL;

  double start = 0;  ///< of the first step to come
  Seconds step{};
  /// For each step to come, as far as the history supports.
  std::vector<float> chances{};
  /// How far the limit must move to last that long, four times in five. NaN if it has been reached.
  double shortfall = NAN;

  /// That the limit has been reached by this time. Empty if the history is too short to say.
  [[nodiscard]] std::optional<double> chance_by(double time) const;
};

/// `extremes` are the highest sample of each past step, or for a floor the lowest, and have a
/// value. `present` is the newest value. `spacing` is the time between samples. Throws Error for a
/// wrong spec.
RunningOut find_running_out(std::string_view spec, Means extremes, double present, Limit limit,
                            ForecastRequest request, Seconds spacing);

}  // namespace foreload
