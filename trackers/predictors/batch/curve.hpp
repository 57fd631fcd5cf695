#pragma once

// How the agent and the commands alike make a forecast curve.

#include <optional>
#include <string_view>

#include "trackers/predictors/batch/predictor.hpp"

namespace foreload {

/// A curve for each series of the window, by the predictor with this spec. The curves are kept
/// within `range`; without one, at or above 0 unless the series has been below. Throws Error for a
/// wrong spec.
std::vector<Curve> forecast_curves(std::string_view spec, std::span<const Means> window,
                                   const ForecastRequest& request, std::optional<Range> range = {});

}  // namespace foreload
