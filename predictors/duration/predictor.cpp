#include "predictors/duration/predictor.hpp"

#include <algorithm>

namespace foreload {

Bounds DurationForecast::bounds(double level) const {
  return {std::min(seconds, quantile((1 - level) / 2)),
          std::max(seconds, quantile((1 + level) / 2))};
}

// By bisection. No record of runs can show certainty, so neither end is quite reached.
double DurationForecast::chance_within(double deadline) const {
  constexpr int halvings = 20;
  double met = 0.001;
  double missed = 0.999;
  for (int halving = 0; halving < halvings; ++halving) {
    const double share = (met + missed) / 2;
    (quantile(share) <= deadline ? met : missed) = share;
  }
  return std::round(1000 * met) / 1000;
}

}  // namespace foreload
