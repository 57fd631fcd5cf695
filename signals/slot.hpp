#pragma once

#include <chrono>
#include <cmath>
#include <cstdint>

namespace foreload {

/// Counts the five-minute spans since 1970, over which the long history has its means.
using Slot = std::int64_t;

constexpr std::chrono::seconds slot_length = std::chrono::minutes(5);

inline Slot slot_at(double unix_time) {
  return static_cast<Slot>(std::floor(unix_time / slot_length.count()));
}

/// In Unix seconds.
inline double start_of(Slot slot) {
  return static_cast<double>(slot * slot_length.count());
}

}  // namespace foreload
