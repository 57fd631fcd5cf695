#pragma once

// When a series reaches a limit. The agent and the commands both ask here.

#include <optional>
#include <string_view>

#include "trackers/capacity/peak_distribution.hpp"

namespace foreload {

/// A capacity that a series rises to, or a floor that it falls to.
struct Limit {
  double value = 0;
  bool is_floor = false;

  /// A floor is the capacity of the series turned over.
  [[nodiscard]] double sign() const { return is_floor ? -1 : 1; }

  [[nodiscard]] bool is_reached_by(double present) const {
    return is_floor ? present <= value : present >= value;
  }
};

/// Times are in Unix seconds, and infinite if they are beyond what was asked or can be told.
struct RunningOut {
  /// The room to add is what lasts with this chance.
  static constexpr double chance_of_lasting = 0.8;

  /// `peak` is from `peak_towards` this limit. `present` is the newest value, and `spacing` the
  /// time between samples.
  static RunningOut of(const PeakDistribution& peak, Limit limit, double present, Seconds spacing);

  bool already = false;
  double median = HUGE_VAL;
  double earliest = HUGE_VAL;
  double latest = HUGE_VAL;

  double start = 0;  ///< of the first step to come
  Seconds step{};
  /// For each step to come, as far as the history supports.
  std::vector<float> chances{};
  /// How far the limit must move to last that long.
  double shortfall = NAN;

  /// That the limit has been reached by this time. Empty if the history is too short to say.
  [[nodiscard]] std::optional<double> chance_by(double time) const;
};

/// The peak of a series that may run out at this limit; for a floor, that of the series turned
/// over. `extremes` are the highs of the past steps, or for a floor the lows. Throws Error for a
/// wrong predictor.
PeakDistribution peak_towards(Limit limit, std::string_view predictor, Means extremes,
                              const ForecastRequest& request);

}  // namespace foreload
