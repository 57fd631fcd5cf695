#pragma once

#include <string_view>

namespace foreload {

/// A part of every day, by the clock. It may run over midnight.
struct Hours {
  double from = 0;  ///< seconds of the day
  double to = 86400;

  /// Reads `09:00-17:00` or `22-6`. Throws Error.
  static Hours parse(std::string_view text);

  [[nodiscard]] bool hold(double time_of_day) const {
    return from < to ? from <= time_of_day && time_of_day < to
                     : from <= time_of_day || time_of_day < to;
  }
};

}  // namespace foreload
