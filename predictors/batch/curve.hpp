#pragma once

// What is done with a forecast curve, by the agent and the commands alike.

#include <optional>

#include "predictors/batch/predictor.hpp"

namespace foreload {

/// What a series of unknown unit can be: at least 0, unless it has been less.
Range range_seen(std::span<const double> means);

void clamp(Curve& curve, Range range);

/// The first step whose forecast is at least `capacity`.
std::optional<std::size_t> first_to_reach(std::span<const Estimate> curve, double capacity);

}  // namespace foreload
