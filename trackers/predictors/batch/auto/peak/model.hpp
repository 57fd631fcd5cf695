#pragma once

#include "trackers/predictors/batch/predictor.hpp"

namespace foreload::batch_auto {

/// The learned model of the peak, for one series that has a value.
std::unique_ptr<PeakForecast> forecast_series_peak(std::span<const double> highs,
                                                   const ForecastRequest& request);

}  // namespace foreload::batch_auto
