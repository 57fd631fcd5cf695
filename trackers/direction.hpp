#pragma once

#include <span>
#include <string_view>

namespace foreload {

enum class Direction { steady, rising, falling, oscillating };

std::string_view name_of(Direction direction);

/// Which way a signal has been moving, at any unit and scale. The samples are oldest first.
///
/// The last 40 are smoothed lightly, and the curve's largest rise and largest fall are compared
/// with the noise. Neither stands out: steady. Both do, and are alike: oscillating.
Direction direction_of(std::span<const double> samples);

}  // namespace foreload
