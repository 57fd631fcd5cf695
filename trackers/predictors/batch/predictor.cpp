#include "trackers/predictors/batch/predictor.hpp"

#include <algorithm>

namespace foreload {

// The chance at a step is read off a straight line through its forecast and the nearer bound.
PeakForecast BatchPredictor::forecast_peak(const Means& highs, double limit,
                                           const ForecastRequest& request) const {
  const std::vector<Curve> curves = forecast({&highs, 1}, request);
  PeakForecast peak;
  double chance = 0;
  for (const auto& [value, lower, upper] : curves.front()) {
    const double reach = limit > value ? upper - value : value - lower;
    const double now = limit == value ? 0.5 : 0.5 - request.level / 2 * (limit - value) / reach;
    peak.chances.push_back(chance = std::clamp(now, chance, 1.0));
    peak.capacity_needed = std::max(
        peak.capacity_needed,
        std::lerp(value, upper, (2 * PeakForecast::chance_of_lasting - 1) / request.level));
  }
  return peak;
}

}  // namespace foreload
