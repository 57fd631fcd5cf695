#pragma once

#include <optional>
#include <string>
#include <tuple>

#include "trackers/capacity/running_out.hpp"

namespace foreload {

/// One series in the ranking of what runs out, for `foreload plan` and for `/v1/plan`.
struct PlanRow {
  std::string series;
  double value = 0;
  double capacity = 0;  ///< or the floor
  // Each is infinite if it is beyond the horizon.
  double seconds_left = HUGE_VAL;
  double earliest_seconds = HUGE_VAL;
  double latest_seconds = HUGE_VAL;
  std::optional<double> chance{};  ///< within the horizon; empty if the history is too short

  /// Sets the three times, counted from `now`.
  void count_down(const RunningOut& out, double now) {
    const auto until = [&](double time) { return out.already ? 0 : std::max(0.0, time - now); };
    seconds_left = until(out.median);
    earliest_seconds = until(out.earliest);
    latest_seconds = until(out.latest);
  }

  /// The soonest comes first, and then the likeliest.
  [[nodiscard]] auto urgency() const {
    return std::tuple(seconds_left, -chance.value_or(0), earliest_seconds,
                      std::string_view(series));
  }
};

}  // namespace foreload
