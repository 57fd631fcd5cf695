#include "trackers/predictors/batch/gapless.hpp"

#include "core/stats/distributions.hpp"
#include "core/stats/gaps.hpp"
#include "core/stats/summary.hpp"
#include "core/text/error.hpp"

namespace foreload {

Curve GaplessPredictor::forecast_one(std::span<const double> means,
                                     const ForecastRequest& request) const {
  ForecastRequest further = request;
  for (; std::isnan(means.back()); ++further.steps) means = means.first(means.size() - 1);
  means = means.last(std::min(means.size(), max_steps));
  while (std::isnan(means.front())) means = means.subspan(1);

  std::vector<double> x = bridged(means);
  const auto [lowest, highest] = std::ranges::minmax(x);
  if (lowest == highest) return Curve(request.steps, {lowest, lowest, lowest});
  const double scale = std::max(-lowest, highest);
  for (double& value : x) value /= scale;

  Curve curve = extend(x, further);
  curve.erase(curve.begin(), curve.end() - static_cast<std::ptrdiff_t>(request.steps));
  for (Estimate& each : curve) {
    each = {each.value * scale, each.lower * scale, each.upper * scale};
    // A model that has diverged is replaced by the last value, within all that has been seen.
    if (!std::isfinite(each.upper - each.lower)) each = {means.back(), lowest, highest};
  }
  return curve;
}

Curve with_normal_bounds(std::span<const double> values, std::span<const double> standard_errors,
                         double level) {
  const double reach = normal_quantile((1 + level) / 2);
  Curve curve(values.size());
  for (std::size_t step = 0; step < curve.size(); ++step) {
    const double margin = reach * standard_errors[step];
    curve[step] = {values[step], values[step] - margin, values[step] + margin};
  }
  return curve;
}

Curve with_bounds_from(std::span<const double> values, std::vector<double> errors, double level) {
  if (errors.empty()) errors = {0};
  std::ranges::sort(errors);
  const double below = std::min(0.0, quantile_in(errors, (1 - level) / 2));
  const double above = std::max(0.0, quantile_in(errors, (1 + level) / 2));
  Curve curve(values.size());
  std::ranges::transform(values, curve.begin(), [&](double value) {
    return Estimate{value, value + below, value + above};
  });
  return curve;
}

Seconds period_in(Spec& spec) {
  try {
    return parse_duration(spec.text("period").value_or("1d"));
  } catch (const Error&) {
    spec.reject("period", "a duration like 1d or 12h");
  }
}

}  // namespace foreload
