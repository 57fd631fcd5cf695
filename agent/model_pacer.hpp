#pragma once

#include <atomic>
#include <cstdint>
#include <functional>

#include "core/runtime/wakeup.hpp"

namespace foreload {

/// Decides when the model thread runs. Waking it with cold caches costs more than a frame's work,
/// so while nobody is reading, frames wait in their rings and are taken together.
///
/// A reader never sees the difference. An occasional one, such as Prometheus, has the waiting
/// frames taken first. While there is a frequent one, such as a balancer, no frame waits.
class ModelPacer {
 public:
  /// Takes waiting frames and publishes a snapshot. Returns how soon it must be called again.
  using Work = std::function<Duration()>;

  /// For a feed, once its frame is on the ring. Without a number of readings, it cannot wait.
  void frame_added(std::optional<std::size_t> readings);

  /// For one reader at a time. Returns when the snapshot shows the frames that were waiting.
  void catch_up();

  /// For any thread. For the next few seconds, no frame waits.
  void hurry();

  /// The model thread's loop.
  void run(const std::stop_token& stop, const Work& work);

 private:
  [[nodiscard]] bool is_hurried() const { return BootClock::now() < hurried_until_.load(); }

  Wakeup work_waiting_;
  Wakeup work_done_;
  std::atomic<Instant> hurried_until_{};
  std::atomic<std::size_t> waiting_readings_ = 0;

  // Counts of the frames that were left waiting.
  std::atomic<std::uint64_t> deferred_ = 0;
  std::atomic<std::uint64_t> taken_ = 0;
  std::atomic<std::uint64_t> awaited_ = 0;

  Instant read_at_{};
};

}  // namespace foreload
