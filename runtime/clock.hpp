#pragma once

#include <chrono>
#include <ctime>

namespace foreload {

/// Time since boot. It never steps, and unlike `steady_clock` it runs on through a suspend,
/// so that a suspend shows as the gap that it is.
struct BootClock {
  using duration = std::chrono::nanoseconds;
  using time_point = std::chrono::time_point<BootClock, duration>;

  static time_point now() {
    timespec time{};
    clock_gettime(CLOCK_BOOTTIME, &time);
    return time_point(std::chrono::seconds(time.tv_sec) + duration(time.tv_nsec));
  }
};

using Instant = BootClock::time_point;

}  // namespace foreload
