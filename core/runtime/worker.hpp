#pragma once

#include <chrono>
#include <functional>
#include <memory>
#include <thread>

namespace foreload {

/// A named thread. Destroying it asks the thread to stop, and waits until it has.
class Worker {
 public:
  using Body = std::function<void(const std::stop_token&)>;

  /// The thread takes no signals, which are the host program's business.
  Worker(const char* name, Body body);

  void request_stop() { thread_.request_stop(); }

  /// Whether the body has returned, waiting for that until the time-out or the stop.
  [[nodiscard]] bool has_ended(std::chrono::nanoseconds timeout = {},
                               const std::stop_token& stop = {}) const;

  /// Asks the thread to stop. If it has not by the time-out, it is left to run on alone and the
  /// result is false. So its body must own everything that it uses.
  bool stop_or_abandon(std::chrono::nanoseconds timeout);

 private:
  struct Completion;

  std::shared_ptr<Completion> completion_;
  std::jthread thread_;
};

/// From now on, the calling thread gives way to all others. Where the system refuses, it does not.
void lower_thread_priority();

/// Returns early, and false, if a stop is requested.
bool pause_for(std::chrono::milliseconds time, const std::stop_token& stop);

}  // namespace foreload
