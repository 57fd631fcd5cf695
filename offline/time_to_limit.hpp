#pragma once

#include "offline/forecast.hpp"
#include "offline/limit_units.hpp"

namespace foreload {

/// When one series of a file reaches a limit.
struct TimeToLimit {
  /// Its steps end with the last sample, so that none is partly filled. They are as long as
  /// those of the `grid` that it is in. Throws WrongUnit.
  TimeToLimit(const Trace& trace, const Grid& grid, const WrittenLimit& written,
              const ForecastOptions& options, const Log& log);

  /// Such as "reaches 500GiB at 2024-01-31 12:00, in 3d4h", with its bounds and its chance.
  [[nodiscard]] std::string describe(const Zone& zone) const;

  RunningOut running_out;
  std::string limit_text;
  Horizon horizon;
  double now = 0;  ///< the time of the last sample
  double horizon_end = 0;
};

}  // namespace foreload
