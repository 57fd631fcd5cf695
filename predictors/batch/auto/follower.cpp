#include "predictors/batch/auto/follower.hpp"

#include <algorithm>

namespace foreload::batch_auto {
namespace {

/// Following must cut the typical error to this share.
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
             std::span<const Outlook> alone, const Question& question) {
  const auto [column, lag, gain] = leader;
  const Means& lead = window[column];
  Means remainder(lead.size() - lag);
  for (std::size_t t = 0; t < remainder.size(); ++t) {
    remainder[t] = window[follower][t + lag] - gain * lead[t];
  }
  const Outlook rest = forecast_alone(remainder, question);

  Curve curve = alone[follower].curve;
  for (std::size_t ahead = 0; ahead < curve.size(); ++ahead) {
    Estimate cause;
    double cause_error = 0;
    if (ahead < lag) {
      const double seen = lead[lead.size() - lag + ahead];
      if (std::isnan(seen)) continue;
      cause = {seen, seen, seen};
    } else {
      cause = alone[column].curve[ahead - lag];
      cause_error = alone[column].typical_errors[ahead - lag];
    }
    const double error = std::hypot(rest.typical_errors[ahead], gain * cause_error);
    if (error < worthwhile * alone[follower].typical_errors[ahead]) {
      curve[ahead] = add_scaled(rest.curve[ahead], gain, cause);
    }
  }
  return curve;
}

}  // namespace foreload::batch_auto
