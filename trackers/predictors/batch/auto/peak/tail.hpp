#pragma once

#include <algorithm>
#include <cmath>

namespace foreload::batch_auto {

/// Reshapes the upper tail of the peak's distribution. Generated series have no hardware to stop
/// them, so after a wild history the network's high quantiles can be many times the record. After a
/// calm one, real series pass the record by more than it expects.
///
///     value = knee + scale * asinh(gain * (network's value - knee) / scale), above the knee
///
/// The map is one to one, so chances and quantiles still come from one distribution.
struct PeakTail {
  static constexpr float gain = 1.4F;

  [[nodiscard]] float from_network(float value) const {
    return value > knee ? knee + scale * std::asinh(gain * (value - knee) / scale) : value;
  }

  [[nodiscard]] float to_network(float value) const {
    return value > knee ? knee + scale / gain * std::sinh(std::min((value - knee) / scale, 20.0F))
                        : value;
  }

  float knee = 0;
  float scale = 1;
};

}  // namespace foreload::batch_auto
