#pragma once

#include <functional>
#include <thread>

namespace foreload {

/// A named thread that repeats one step until it is destroyed.
class Worker {
 public:
  /// `step` may block, and `interrupt` must make it return soon. The thread takes no signals,
  /// which are the host program's business.
  Worker(const char* name, std::function<void()> step, std::function<void()> interrupt);

 private:
  std::jthread thread_;
};

/// From now on, the calling thread gives way to all others. Where the system refuses, it does not.
void yield_to_others();

/// Returns early, and false, if a stop is requested.
bool pause_for(std::chrono::milliseconds time, const std::stop_token& stop);

}  // namespace foreload
