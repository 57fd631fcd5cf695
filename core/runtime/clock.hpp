#pragma once

#include <chrono>
#include <ctime>
#include <functional>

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

/// Unix seconds. It can step, so it only names times, and never measures them.
inline double unix_now() {
  return std::chrono::duration<double>(std::chrono::system_clock::now().time_since_epoch()).count();
}

/// The real clocks, unless a test gives its own.
struct Clocks {
  std::function<Instant()> boot = BootClock::now;
  std::function<double()> wall = unix_now;
};

inline timespec to_timespec(std::chrono::nanoseconds time) {
  const auto seconds = std::chrono::floor<std::chrono::seconds>(time);
  return {.tv_sec = static_cast<time_t>(seconds.count()),
          .tv_nsec = static_cast<long>((time - seconds).count())};
}

}  // namespace foreload
