#include "predictors/batch/curve.hpp"

#include <algorithm>

namespace foreload {

Range range_seen(std::span<const double> means) {
  const bool signed_values = std::ranges::any_of(means, [](double mean) { return mean < 0; });
  return signed_values ? Range{} : Range{.lowest = 0};
}

void clamp(Curve& curve, Range range) {
  for (Estimate& each : curve)
    each = {range.clamp(each.value), range.clamp(each.lower), range.clamp(each.upper)};
}

std::optional<std::size_t> first_to_reach(std::span<const Estimate> curve, double capacity) {
  for (std::size_t step = 0; step < curve.size(); ++step) {
    if (curve[step].value >= capacity) return step;
  }
  return std::nullopt;
}

}  // namespace foreload
