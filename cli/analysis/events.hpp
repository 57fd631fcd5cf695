#pragma once

#include <span>
#include <vector>

#include "core/stats/segment.hpp"
#include "core/text/duration.hpp"
#include "core/text/zone.hpp"

namespace foreload {

/// A series' incidents, told apart with hindsight by whether its level came back.
struct Events {
  /// The level was `before`, and from step `at` it has been `after`.
  struct Shift {
    std::size_t at = 0;
    double before = 0;
    double after = 0;
  };

  struct Disruption {
    Segment when;
    double usual = 0;
    double level = 0;
  };

  /// The values are a step apart from the Unix time `start`, and none is NaN. Null is UTC.
  static Events of(std::span<const double> values, double start, Seconds step, const Zone* zone);

  std::vector<Shift> shifts;
  std::vector<Disruption> disruptions;
};

}  // namespace foreload
