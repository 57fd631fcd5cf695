#pragma once

#include <span>
#include <vector>

#include "core/stats/segment.hpp"

namespace foreload {

/// The level was `before`, and from step `at` it has been `after`.
struct Shift {
  std::size_t at = 0;
  double before = 0;
  double after = 0;
};

/// A stretch away from the usual level, to which the series then returned.
struct Disruption {
  Segment when;
  double usual = 0;
  double level = 0;
};

struct Anomalies {
  std::vector<Shift> shifts;
  std::vector<Disruption> disruptions;
};

/// Sorts the means of a series' segments into states, after Thio and Karunasekera. A shift is a
/// change in the median state between the `lasting` steps before and those after. A disruption is
/// any other time away from the median state. The series is not empty, and no value is NaN.
Anomalies find_anomalies(std::span<const double> x, std::size_t lasting);

/// Quality-threshold clustering of numbers: takes out the largest group that is no wider than
/// `diameter`, again and again. Returns the mean of each number's group.
std::vector<double> cluster_by_quality(std::span<const double> values, double diameter);

}  // namespace foreload
