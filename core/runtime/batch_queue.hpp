#pragma once

#include <atomic>
#include <cstdint>
#include <span>
#include <utility>
#include <vector>

namespace foreload {

/// Hands items from one thread to another in batches. Neither ever waits: while the last batch has
/// not been taken, the next just grows, up to a limit. The two buffers are reused.
template <class T>
class BatchQueue {
 public:
  explicit BatchQueue(std::size_t limit) : limit_(limit) {
    constexpr std::size_t usual = 512;
    pending_.reserve(usual);
    sent_.reserve(usual);
  }

  // For the sender.

  /// Drops the item if the batch is at its limit.
  void add(T item) {
    if (pending_.size() < limit_) {
      pending_.push_back(std::move(item));
    } else {
      count_dropped(1);
    }
  }

  [[nodiscard]] std::size_t pending() const { return pending_.size(); }

  /// Whether there was a batch, and room for it.
  bool send() {
    if (pending_.empty() || full_.load(std::memory_order_acquire)) return false;
    std::swap(pending_, sent_);
    full_.store(true, std::memory_order_release);
    return true;
  }

  /// For the receiver: calls `use` on the batch. False if none has been sent.
  template <class Use>
  bool receive(Use use) {
    if (!full_.load(std::memory_order_acquire)) return false;
    use(std::span(sent_));
    sent_.clear();
    full_.store(false, std::memory_order_release);
    return true;
  }

  // For either. The receiver counts the items that it had to give up.
  void count_dropped(std::size_t items) { dropped_ += items; }
  [[nodiscard]] std::uint64_t dropped() const { return dropped_; }

 private:
  std::size_t limit_;
  std::vector<T> pending_;
  std::vector<T> sent_;
  std::atomic<bool> full_ = false;
  std::atomic<std::uint64_t> dropped_ = 0;
};

}  // namespace foreload
