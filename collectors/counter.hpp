#pragma once

#include <cstdint>
#include <optional>
#include <utility>

namespace foreload {

/// Turns successive values of one of the kernel's counters into increases.
class Counter {
 public:
  /// The increase since the previous value. There is none for the first value, nor for a fall,
  /// which is a reset: a 64-bit counter does not wrap.
  std::optional<std::uint64_t> advance(std::uint64_t value) {
    const auto previous = std::exchange(previous_, value);
    if (!previous) return std::nullopt;
    if (value < *previous) {
      before_fall_ = previous;
      return std::nullopt;
    }
    // Some drivers report zeros for a moment and then the true count, which is no increase.
    if (value > *previous) {
      const auto before_fall = std::exchange(before_fall_, std::nullopt);
      if (before_fall && value >= *before_fall) return std::nullopt;
    }
    return value - *previous;
  }

  /// The same for a 32-bit counter, which does wrap. A reset then looks like a huge increase,
  /// so the caller must know how large an increase can be.
  std::optional<std::uint64_t> advance_wrapping(std::uint64_t value) {
    const auto previous = std::exchange(previous_, value);
    if (!previous) return std::nullopt;
    return static_cast<std::uint32_t>(value - *previous);
  }

 private:
  std::optional<std::uint64_t> previous_;
  std::optional<std::uint64_t> before_fall_;
};

}  // namespace foreload
