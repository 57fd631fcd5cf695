#pragma once

#include <stop_token>
#include <string>

#include "runtime/ring.hpp"
#include "signals/frame.hpp"

namespace foreload {

/// A source of frames, with a thread and a schedule of its own.
class Feed {
 public:
  /// How many ticks the models may fall behind.
  static constexpr std::size_t ring_frames = 32;

  Feed(std::string name, Schedule schedule) : name_(std::move(name)), schedule_(schedule) {}
  virtual ~Feed() = default;

  /// Puts what is due on the ring, unless it has been. True if more is due already.
  virtual bool sample() = 0;

  /// What can take long should end when this asks it to.
  virtual void heed(const std::stop_token& stop) = 0;

  /// A query's feed waits when its ring is full, where a sampler drops the frame.
  [[nodiscard]] virtual bool is_query() const { return false; }

  /// No two of an agent's are alike.
  [[nodiscard]] const std::string& name() const { return name_; }
  [[nodiscard]] const Schedule& schedule() const { return schedule_; }

  /// The other end is the model thread's.
  Ring<Frame>& ring() { return ring_; }

 private:
  std::string name_;
  Schedule schedule_;
  Ring<Frame> ring_{ring_frames};
};

}  // namespace foreload
