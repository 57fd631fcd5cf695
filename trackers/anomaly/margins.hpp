#pragma once

#include <algorithm>

namespace foreload {

/// A distance in each direction.
struct Margins {
  [[nodiscard]] double towards(double deviation) const { return deviation > 0 ? above : below; }
  [[nodiscard]] double clamp(double deviation) const {
    return std::clamp(deviation, -below, above);
  }
  [[nodiscard]] bool holds(double deviation) const { return clamp(deviation) == deviation; }

  friend Margins operator+(Margins a, Margins b) { return {a.below + b.below, a.above + b.above}; }
  friend Margins operator*(double factor, Margins a) {
    return {factor * a.below, factor * a.above};
  }

  double below = 0;
  double above = 0;
};

inline Margins widest(Margins a, Margins b) {
  return {std::max(a.below, b.below), std::max(a.above, b.above)};
}

}  // namespace foreload
