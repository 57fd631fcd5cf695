#pragma once

#include <atomic>
#include <stop_token>
#include <string>

#include "core/runtime/ring.hpp"
#include "core/signals/frame.hpp"

namespace foreload {

/// A source of frames, with a thread and a schedule of its own. It owns everything that it uses,
/// so that its thread can be abandoned if it is stuck.
class Feed {
 public:
  /// How many ticks the models may fall behind.
  static constexpr std::size_t ring_frames = 32;

  /// A read is stuck once it has taken this much longer than any time-out of its own.
  static constexpr std::chrono::seconds stuck_after{5};

  Feed(std::string name, Schedule schedule, Duration timeout)
      : name_(std::move(name)), schedule_(schedule), deadline_(timeout + stuck_after) {}
  virtual ~Feed() = default;

  /// Puts what is due on the ring, unless it has been. True if more is due already.
  virtual bool sample() = 0;

  /// What can take long should end when this asks it to.
  virtual void set_stop_token(const std::stop_token& stop) = 0;

  /// Such a feed waits when its ring is full, where another drops the frame.
  [[nodiscard]] virtual bool backfills() const { return false; }

  /// No two of an agent's are alike.
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const Schedule& schedule() const { return schedule_; }

  /// The other end is the model thread's.
  Ring<Frame>& ring() { return ring_; }

  /// How long one read may take.
  [[nodiscard]] Duration deadline() const { return deadline_; }

  /// For any thread: the name of the collector whose read is past the deadline, or null.
  [[nodiscard]] const std::string* stuck_collector(Instant now) const {
    const std::string* const collector = reading_;
    return collector != nullptr && now - reading_since_.load() > deadline_ ? collector : nullptr;
  }

 protected:
  /// The name must last as long as the feed.
  void begin_read(const std::string& collector, Instant now) {
    reading_since_ = now;
    reading_ = &collector;
  }
  void end_read() { reading_ = nullptr; }

 private:
  std::string name_;
  Schedule schedule_;
  Duration deadline_;
  Ring<Frame> ring_{ring_frames};
  std::atomic<const std::string*> reading_ = nullptr;
  std::atomic<Instant> reading_since_;
};

}  // namespace foreload
