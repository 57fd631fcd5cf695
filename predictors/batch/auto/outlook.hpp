#pragma once

#include <span>
#include <vector>

#include "predictors/batch/predictor.hpp"

namespace foreload::batch_auto {

/// A forecast, and how well forecasts like it did on the recent past.
struct Outlook {
  Curve curve;
  std::vector<double> typical_errors;  ///< one for each estimate
};

/// Forecasts a series, which must have a value, from its own past:
///
///     steady trend + fixtures + the experts' vote on the rest
Outlook forecast_alone(std::span<const double> means, const Question& question);

}  // namespace foreload::batch_auto
