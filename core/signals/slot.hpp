#pragma once

#include <chrono>
#include <cstdint>

#include "core/signals/downsampler.hpp"

namespace foreload {

/// Counts the five-minute spans since 1970, over which the long history has its means.
using Slot = std::int64_t;

constexpr std::chrono::seconds slot_length = std::chrono::minutes(5);
constexpr StepGrid slots{.origin = 0, .length = slot_length};
constexpr std::size_t slots_in_day = std::chrono::days(1) / slot_length;
constexpr std::size_t slots_in_week = std::chrono::weeks(1) / slot_length;

/// Both ends are included.
struct SlotSpan {
  Slot first = 0;
  Slot last = 0;

  [[nodiscard]] bool holds(Slot slot) const { return first <= slot && slot <= last; }
};

/// How much of the long history is stored.
struct Retention {
  std::size_t weeks = 5;
  std::size_t mebibytes = 256;

  friend bool operator==(const Retention&, const Retention&) = default;
};

inline Slot slot_at(double unix_time) {
  return slots.index_of(unix_time);
}

/// In Unix seconds.
inline double start_of(Slot slot) {
  return static_cast<double>(slot * slot_length.count());
}

}  // namespace foreload
