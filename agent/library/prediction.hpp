#pragma once

#include "foreload/foreload.hpp"
#include "trackers/predictors/forecast.hpp"

namespace foreload {

inline Prediction to_prediction(double trend, const Forecast& forecast) {
  const auto& bounds = forecast.bounds;
  return {.trend = trend,
          .value = forecast.value,
          .lower = bounds ? std::optional(bounds->lower) : std::nullopt,
          .upper = bounds ? std::optional(bounds->upper) : std::nullopt,
          .skill = forecast.score.skill};
}

}  // namespace foreload
