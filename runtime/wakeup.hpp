#pragma once

#include <atomic>

#include "runtime/clock.hpp"
#include "runtime/descriptor.hpp"
#include "text/duration.hpp"

namespace foreload {

/// Lets one thread rouse another without a lock. A notice sent early is kept.
class Wakeup {
 public:
  Wakeup();

  /// Never blocks.
  void notify() const;
  void wait() const;
  void wait_for(Duration timeout) const;

 private:
  Descriptor event_;
};

/// Fires at `origin + n * interval`. The kernel keeps the schedule, so lateness never adds up.
class Ticker {
 public:
  Ticker(Instant origin, Duration interval);

  /// Blocks until the next tick. Ticks that passed meanwhile count as one.
  /// False if it was interrupted instead.
  bool wait() const;

  /// Ends the ticking, and makes the present wait, or else the next, return at once.
  void interrupt();

 private:
  Descriptor timer_;
  std::atomic<bool> interrupted_ = false;
};

}  // namespace foreload
