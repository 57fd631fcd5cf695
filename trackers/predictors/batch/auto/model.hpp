#pragma once

// The learned model of values, for one series that has a value.

#include <string>

#include "trackers/predictors/batch/predictor.hpp"

namespace foreload::batch_auto {

Curve forecast_series(std::span<const double> means, const ForecastRequest& request);

/// What the forecast mostly rests on, in words.
std::string describe_basis(std::span<const double> means, const ForecastRequest& request);

}  // namespace foreload::batch_auto
