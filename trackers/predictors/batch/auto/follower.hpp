#pragma once

#include <span>

#include "trackers/predictors/batch/auto/leaders.hpp"

namespace foreload::batch_auto {

/// Forecasts a follower as `gain * leader[t - lag] + remainder`, where the remainder is forecast
/// like any series. For `lag` steps the leader's part has already happened, and after that it is
/// the leader's own forecast. Each step keeps the follower's own estimate, unless this way has
/// clearly narrower bounds.
///
/// `alone` holds the forecast of each series in the window.
Curve follow(std::size_t follower, const Leader& leader, std::span<const Means> window,
             std::span<const Curve> alone, const ForecastRequest& request);

}  // namespace foreload::batch_auto
