#pragma once

// The answers that people act on. The agent and the commands read them all from here.

#include <string>
#include <tuple>

#include "trackers/capacity/running_out.hpp"

namespace foreload {

struct CapacityForecast {
  double capacity = 0;  ///< or the floor

  // Unix times: infinite beyond the horizon, and minus infinity once the capacity is reached.
  double likely = HUGE_VAL;
  double earliest = HUGE_VAL;
  double latest = HUGE_VAL;

  // Each chance is empty if the history is too short to look so far.
  std::optional<double> chance{};  ///< within the horizon
  std::optional<double> chance_in_day{};
  std::optional<double> chance_in_week{};

  Seconds reach{};         ///< how far ahead the history lets it look
  double shortfall = NAN;  ///< as in `RunningOut`

  static CapacityForecast reached(double capacity, double shortfall = NAN) {
    return {capacity, -HUGE_VAL, -HUGE_VAL, -HUGE_VAL, 1, 1, 1, {}, shortfall};
  }

  /// As seen from the start of a step, which may be later than the first.
  static CapacityForecast of(const RunningOut& out, double capacity, double from, Seconds horizon) {
    if (out.already) return reached(capacity, out.shortfall > 0 ? out.shortfall : NAN);
    const auto within = [&](Seconds span) {
      return out.chance_by(from + (span - out.step / 2).count());
    };
    return {capacity,
            out.median,
            out.earliest,
            out.latest,
            within(horizon),
            within(std::chrono::days(1)),
            within(std::chrono::weeks(1)),
            static_cast<double>(out.chances.size()) * out.step,
            out.shortfall};
  }

  [[nodiscard]] bool is_reached() const { return likely == -HUGE_VAL; }

  /// Sorts the soonest first, and then the likeliest.
  [[nodiscard]] auto urgency() const { return std::tuple(likely, -chance.value_or(0), earliest); }
};

inline double seconds_until(double time, double now) {
  return std::max(0.0, time - now);
}

/// One series in the ranking of what runs out, for `foreload plan` and for `/v1/plan`.
struct PlanRow : CapacityForecast {
  std::string series{};
  double value = 0;
  double now = 0;

  [[nodiscard]] double seconds_left() const { return seconds_until(likely, now); }
  [[nodiscard]] double earliest_seconds() const { return seconds_until(earliest, now); }
  [[nodiscard]] double latest_seconds() const { return seconds_until(latest, now); }
};

}  // namespace foreload
