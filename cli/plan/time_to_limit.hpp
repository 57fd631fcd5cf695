#pragma once

#include "cli/forecast/forecast.hpp"
#include "cli/forecast/timeline.hpp"

namespace foreload {

/// When one series of a file reaches a limit.
struct TimeToLimit {
  /// Throws Error.
  TimeToLimit(const Trace& trace, const Timeline& timeline, Limit limit,
              const ForecastOptions& options);

  /// Of reaching it within the horizon. Empty if the history is too short to say.
  [[nodiscard]] std::optional<double> chance() const;

  /// Such as "reaches 500GiB at 2024-01-31 12:00, in 3d4h", with its bounds and its chance.
  [[nodiscard]] std::string describe(std::string_view limit_text, const Zone& zone) const;

  Horizon horizon;
  double now = 0;      ///< the time of the last sample
  double present = 0;  ///< the series' newest value
  RunningOut running_out;
};

}  // namespace foreload
