#pragma once

#include <functional>
#include <mutex>
#include <utility>
#include <vector>

#include "core/runtime/wakeup.hpp"

namespace foreload {

/// Hands work from any thread to one that may take long over it.
class TaskQueue {
 public:
  static constexpr std::size_t max_waiting = 256;

  explicit TaskQueue(const Wakeup& worker) : worker_(worker) {}

  /// False if the queue is full.
  bool push(std::function<void()> task) {
    const std::scoped_lock lock(mutex_);
    if (waiting_.size() == max_waiting) return false;
    waiting_.push_back(std::move(task));
    worker_.notify();
    return true;
  }

  /// For the worker: runs the tasks that were waiting, oldest first. A stop drops the rest.
  void run_waiting(const std::stop_token& stop = {}) {
    std::unique_lock lock(mutex_);
    const auto taken = std::exchange(waiting_, {});
    lock.unlock();
    for (const auto& task : taken) {
      if (!stop.stop_requested()) task();
    }
  }

 private:
  const Wakeup& worker_;
  std::mutex mutex_;
  std::vector<std::function<void()>> waiting_;
};

}  // namespace foreload
