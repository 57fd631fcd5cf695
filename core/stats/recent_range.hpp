#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include "core/stats/range.hpp"

namespace foreload {

/// The lowest and highest of the values in this block and the one before, in constant room.
class RecentRange {
 public:
  explicit RecentRange(std::size_t block_length) : block_length_(block_length) {}

  void add(double value) {
    if (count_++ == block_length_) {
      both_ = block_;
      block_ = empty;
      count_ = 1;
    }
    for (Range* const range : {&block_, &both_})
      *range = {std::min(range->lowest, value), std::max(range->highest, value)};
  }

  /// Only after `add`.
  [[nodiscard]] const Range& range() const { return both_; }
  [[nodiscard]] double width() const { return both_.highest - both_.lowest; }

 private:
  static constexpr Range empty{.lowest = HUGE_VAL, .highest = -HUGE_VAL};

  std::size_t block_length_;
  std::size_t count_ = 0;
  Range block_ = empty;
  Range both_ = empty;
};

}  // namespace foreload
