#pragma once

#include <boost/lockfree/spsc_queue.hpp>
#include <cstdint>
#include <vector>

namespace foreload {

/// A bounded, lock-free queue from one thread to another, whose items are filled in place and
/// then recycled. Once an item's buffers have grown to size, passing it on allocates nothing.
template <class T>
class Ring {
 public:
  explicit Ring(std::size_t capacity) : items_(capacity), empty_(capacity), filled_(capacity) {
    for (T& item : items_) empty_.push(&item);
  }

  /// Producer: calls `fill` on a recycled item and queues it. False if the ring is full.
  template <class Fill>
  bool produce(Fill fill) {
    return empty_.consume_one([&](T* item) {
      fill(*item);
      filled_.push(item);
    });
  }

  /// Producer: how many items it can be sure of queuing.
  [[nodiscard]] std::size_t room() const { return empty_.read_available(); }

  /// Consumer: the oldest queued item, or null.
  [[nodiscard]] const T* oldest() const {
    return filled_.read_available() > 0 ? filled_.front() : nullptr;
  }

  /// Consumer: calls `use` on each queued item up to `most`, oldest first, and returns their
  /// number.
  template <class Use>
  std::size_t consume(Use use, std::size_t most = SIZE_MAX) {
    std::size_t count = 0;
    for (T* item = nullptr; count < most && filled_.pop(item); ++count) {
      use(static_cast<const T&>(*item));
      empty_.push(item);
    }
    return count;
  }

 private:
  std::vector<T> items_;
  boost::lockfree::spsc_queue<T*> empty_;
  boost::lockfree::spsc_queue<T*> filled_;
};

}  // namespace foreload
