#pragma once

#include <optional>
#include <span>

#include "trackers/predictors/batch/predictor.hpp"

namespace foreload::batch_auto {

/// A series that moves before another: follower[t] = gain * leader[t - lag] + a remainder.
struct Leader {
  std::size_t column = 0;
  std::size_t lag = 0;
  double gain = 0;
};

/// For each series, the neighbouring column whose moves best predict its own, if any does so
/// beyond chance. The work is in proportion to the number of series.
std::vector<std::optional<Leader>> find_leaders(std::span<const Means> window);

}  // namespace foreload::batch_auto
