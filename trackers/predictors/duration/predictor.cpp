#include "trackers/predictors/duration/predictor.hpp"

#include <algorithm>

namespace foreload {
namespace {

/// From 0.001 to 0.999, by bisection.
double share_within(const DurationForecast& forecast, double seconds) {
  constexpr int halvings = 20;
  double met = 0.001;
  double missed = 0.999;
  for (int halving = 0; halving < halvings; ++halving) {
    const double share = (met + missed) / 2;
    (forecast.quantile(share) <= seconds ? met : missed) = share;
  }
  return met;
}

}  // namespace

Bounds DurationForecast::bounds(double level) const {
  return {std::min(seconds, quantile((1 - level) / 2)),
          std::max(seconds, quantile((1 + level) / 2))};
}

// No record of runs can show certainty, so neither end is quite reached.
double DurationForecast::chance_within(double deadline) const {
  return std::round(1000 * share_within(*this, deadline)) / 1000;
}

// The runs that are left are those above the share that would have ended by now. Once a run is
// beyond them all, it is as likely as not to overrun by as much again.
DurationForecast DurationForecast::remaining_after(double elapsed) const {
  const double ended = share_within(*this, elapsed);
  const double overrun = std::max(0.0, elapsed - quantile(0.99));
  const auto left = [=, whole = quantile](double share) {
    return std::max(whole(std::lerp(ended, 1.0, share)) - elapsed, overrun * share / (1 - share));
  };
  return {left(0.5), left};
}

}  // namespace foreload
