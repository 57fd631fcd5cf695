#include "trackers/predictors/batch/auto/follower.hpp"

#include <algorithm>

#include "core/stats/gaps.hpp"
#include "trackers/predictors/batch/auto/model.hpp"

namespace foreload::batch_auto {
namespace {

/// Following must cut the width of the bounds to this share.
constexpr double worthwhile = 0.8;

/// Independent errors add in quadrature.
Estimate add_scaled(const Estimate& base, double gain, const Estimate& other) {
  const double value = base.value + gain * other.value;
  const double down = gain * (other.value - (gain > 0 ? other.lower : other.upper));
  const double up = gain * ((gain > 0 ? other.upper : other.lower) - other.value);
  return {value, value - std::hypot(base.value - base.lower, down),
          value + std::hypot(base.upper - base.value, up)};
}

}  // namespace

Curve follow(std::size_t follower, const Leader& leader, std::span<const Means> window,
             std::span<const Curve> alone, const ForecastRequest& request) {
  const auto [column, lag, gain] = leader;
  const Means& lead = window[column];
  Means remainder(lead.size() - lag);
  for (std::size_t t = 0; t < remainder.size(); ++t) {
    remainder[t] = window[follower][t + lag] - gain * lead[t];
  }
  if (std::isnan(newest_in(remainder))) return alone[follower];
  const Curve rest = forecast_series(remainder, request);

  Curve curve = alone[follower];
  for (std::size_t ahead = 0; ahead < curve.size(); ++ahead) {
    Estimate cause;
    if (ahead < lag) {
      const double seen = lead[lead.size() - lag + ahead];
      if (std::isnan(seen)) continue;
      cause = {seen, seen, seen};
    } else {
      cause = alone[column][ahead - lag];
    }
    const Estimate following = add_scaled(rest[ahead], gain, cause);
    if (following.upper - following.lower < worthwhile * (curve[ahead].upper - curve[ahead].lower))
      curve[ahead] = following;
  }
  return curve;
}

}  // namespace foreload::batch_auto
