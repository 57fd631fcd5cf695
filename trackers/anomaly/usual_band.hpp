#pragma once

#include <cmath>

#include "core/stats/range.hpp"

namespace foreload {

/// What a sample is expected to be, and between which bounds it is usual. All are NaN until the
/// series is known.
struct UsualBand {
  [[nodiscard]] bool is_known() const { return !std::isnan(expected); }

  /// It is 0 at the expected value and 1 at a bound, so a value is unusual if it is over 1.
  [[nodiscard]] double score_of(double value) const {
    return std::abs((value - expected) / ((value > expected ? upper : lower) - expected));
  }

  /// For display. A value that the signal can take is outside it just when it is outside the band.
  [[nodiscard]] UsualBand within(Range range) const {
    return {range.clamp(expected), range.clamp(lower), range.clamp(upper)};
  }

  double expected = NAN;
  double lower = NAN;
  double upper = NAN;
};

}  // namespace foreload
