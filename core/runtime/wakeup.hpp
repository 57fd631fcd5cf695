#pragma once

#include <optional>
#include <stop_token>

#include "core/runtime/clock.hpp"
#include "core/runtime/descriptor.hpp"
#include "core/text/duration.hpp"

namespace foreload {

/// Lets one thread wake another without a lock. A notice sent early is kept.
class Wakeup {
 public:
  Wakeup();

  /// Never blocks.
  void notify() const;

  /// Blocks until a notice, a stop or the time-out. False after a stop.
  bool wait(const std::stop_token& stop = {}, std::optional<Duration> timeout = {}) const;

 private:
  Descriptor event_;
};

/// Fires at `origin + n * interval`. The kernel keeps the schedule, so lateness never adds up.
class Ticker {
 public:
  Ticker(Instant origin, Duration interval);

  /// Blocks until the next tick. Ticks that passed meanwhile count as one.
  /// False after a stop, which also ends the ticking.
  bool wait(const std::stop_token& stop = {}) const;

 private:
  Descriptor timer_;
};

}  // namespace foreload
