#include "trackers/predictors/batch/curve.hpp"

#include <algorithm>

#include "trackers/predictors/batch/registry.hpp"

namespace foreload {
namespace {

Range range_seen(std::span<const double> means) {
  const bool signed_values = std::ranges::any_of(means, [](double mean) { return mean < 0; });
  return signed_values ? Range{} : Range{.lowest = 0};
}

}  // namespace

std::vector<Curve> forecast_curves(std::string_view spec, std::span<const Means> window,
                                   const ForecastRequest& request, std::optional<Range> range) {
  std::vector<Curve> curves = batch_predictors().make(spec)->forecast(window, request);
  for (std::size_t i = 0; i < curves.size(); ++i) {
    const Range limits = range ? *range : range_seen(window[i]);
    for (Estimate& each : curves[i])
      each = {limits.clamp(each.value), limits.clamp(each.lower), limits.clamp(each.upper)};
  }
  return curves;
}

}  // namespace foreload
