#pragma once

#include <algorithm>
#include <array>
#include <cassert>
#include <cstddef>
#include <cstdint>
#include <limits>

namespace foreload {

/// A delay line of finite numbers, in a third of the room.
///
/// The newest block of values is exact. When it is full, each is rounded to one of 65,536 levels
/// between the block's lowest and highest. So the precision is the same at any scale and offset.
template <std::size_t capacity>
class CompactDelayLine {
 public:
  void push(double value) {
    if (count_ > 0 && count_ % block_size == 0) close_block();
    open_[count_++ % block_size] = value;
  }

  /// The value pushed `steps` pushes ago; 0 is the newest.
  [[nodiscard]] double ago(std::size_t steps) const {
    assert(steps < size());
    const std::size_t position = count_ - 1 - steps;
    if (position / block_size == (count_ - 1) / block_size) return open_[position % block_size];
    const auto& [lowest, spacing] = scales_[position / block_size % blocks];
    return lowest + spacing * levels_[position % levels_.size()];
  }

  [[nodiscard]] std::size_t size() const { return std::min(count_, capacity); }
  void clear() { count_ = 0; }

 private:
  using Level = std::uint16_t;

  struct Scale {
    double lowest = 0;
    double spacing = 0;
  };

  static constexpr std::size_t block_size = 32;
  static constexpr std::size_t blocks = (capacity + block_size - 2) / block_size;

  void close_block() {
    const std::size_t block = (count_ / block_size - 1) % blocks;
    const auto [lowest, highest] = std::ranges::minmax(open_);
    const double spacing = (highest - lowest) / std::numeric_limits<Level>::max();
    const bool varies = spacing >= std::numeric_limits<double>::min();
    scales_[block] = {lowest, varies ? spacing : 0};
    for (std::size_t i = 0; varies && i < block_size; ++i) {
      const double level = (open_[i] - lowest) / spacing + 0.5;
      levels_[block * block_size + i] = static_cast<Level>(level);
    }
  }

  std::size_t count_ = 0;
  std::array<double, block_size> open_{};
  std::array<Scale, blocks> scales_{};
  std::array<Level, blocks * block_size> levels_{};
};

}  // namespace foreload
