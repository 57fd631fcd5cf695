#pragma once

#include <optional>
#include <utility>

#include "core/runtime/clock.hpp"
#include "core/signals/slot.hpp"

namespace foreload {

/// Notices when the wall clock steps, by comparing it with the time since boot.
///
/// One step does not tell which time is right. But a leap ahead that is undone within the hour was
/// wrong, and so are the dates that were given meanwhile.
class ClockWatch {
 public:
  static constexpr std::chrono::hours trial_period{1};

  struct Leap {
    double seconds = 0;
    std::optional<SlotSpan> misdated;  ///< if this leap undoes the last
  };

  /// Takes one moment by both clocks. Empty unless the wall clock has stepped since the last.
  std::optional<Leap> observe(Instant time, double unix_time) {
    const Moment before =
        std::exchange(last_, Moment{time, unix_time}).value_or(Moment{time, unix_time});
    const double expected = before.unix_time + Seconds(time - before.time).count();
    Leap leap{unix_time - expected, {}};
    if (std::abs(leap.seconds) < tolerance) return std::nullopt;

    if (last_leap_ > 0 && std::abs(leap.seconds + last_leap_) < tolerance &&
        time - leapt_at_.time < trial_period)
      leap.misdated = {std::max(slot_at(leapt_at_.unix_time), slot_at(unix_time) + 1),
                       slot_at(expected)};
    last_leap_ = leap.seconds;
    leapt_at_ = {time, unix_time};
    return leap;
  }

 private:
  static constexpr double tolerance = 60;  // seconds

  struct Moment {
    Instant time;
    double unix_time = 0;
  };

  std::optional<Moment> last_;
  Moment leapt_at_{};
  double last_leap_ = 0;
};

}  // namespace foreload
