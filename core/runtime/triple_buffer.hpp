#pragma once

#include <array>
#include <atomic>

namespace foreload {

/// Hands the newest value from one writer thread to one reader thread. Neither ever waits.
///
/// The writer owns one slot and the reader another; the third changes hands by an atomic
/// exchange. Slots are reused, so a value that keeps its shape is rewritten without allocation.
template <class T>
class TripleBuffer {
 public:
  /// The writer's slot. It holds some older value, to be brought up to date.
  T& draft() { return slots_[writing_]; }

  void publish() { writing_ = spare_.exchange(writing_ | fresh, std::memory_order_acq_rel) & slot; }

  /// The newest published value. It is the reader's until the next call.
  T& latest() {
    if ((spare_.load(std::memory_order_relaxed) & fresh) != 0) {
      reading_ = spare_.exchange(reading_, std::memory_order_acq_rel) & slot;
    }
    return slots_[reading_];
  }

 private:
  static constexpr unsigned slot = 0b011;
  static constexpr unsigned fresh = 0b100;

  std::array<T, 3> slots_{};
  unsigned writing_ = 0;
  std::atomic<unsigned> spare_ = 1;
  unsigned reading_ = 2;
};

}  // namespace foreload
