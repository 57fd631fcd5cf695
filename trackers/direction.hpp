#pragma once

#include <string_view>

#include "stats/delay_line.hpp"

namespace foreload {

enum class Direction { steady, rising, falling, oscillating };

std::string_view name_of(Direction direction);

/// Says which way a signal has been moving, at any unit and scale.
///
/// The last 40 samples are smoothed lightly, and the curve's largest rise and largest fall are
/// compared with the noise. Neither stands out: steady. Both do, and are alike: oscillating.
class DirectionFinder {
 public:
  void add(double sample) { samples_.push(sample); }
  void reset() { samples_.clear(); }
  [[nodiscard]] Direction direction() const;

 private:
  DelayLine<double> samples_{40};
};

}  // namespace foreload
