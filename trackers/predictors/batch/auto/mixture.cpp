#include "trackers/predictors/batch/auto/mixture.hpp"

namespace foreload::batch_auto {

Mixture::View Mixture::view_from(float value) const {
  View view;
  const PerKernel offsets = value - centres;
  // Only one of the two terms is not 0. Unlike a choice between them, this vectorises.
  view.distance = (offsets.max(0) / above - offsets.min(0) / below).min(1e6F);
  view.is_below = (-offsets * 1e20F).min(1).max(0);
  view.width = above + (below - above) * view.is_below;
  view.mass = 2 * share_above + (2 - 4 * share_above) * view.is_below;
  view.root = (view.distance.square() + 1).sqrt();
  view.tail = ((view.distance + view.root).cube() + 1).inverse();
  return view;
}

float Mixture::chance_below(const View& view) const {
  return (weights * (1 - view.is_below + (2 * view.is_below - 1) * view.mass * view.tail)).sum();
}

float Mixture::chance_below(float value) const {
  return chance_below(view_from(value));
}

// By Newton's method, with bisection where that would leave what is known to hold the answer.
float Mixture::quantile(float share, float guess) const {
  constexpr int max_iterations = 60;
  constexpr float reach = 5;  // widths, which hold over 99.8% of a side
  const float tolerance = 2e-3F * std::min(share, 1 - share);
  float low = (centres - reach * below).minCoeff();
  float high = (centres + reach * above).maxCoeff();
  float value = std::clamp(guess, low, high);
  for (int iteration = 0; iteration < max_iterations; ++iteration) {
    const View view = view_from(value);
    const float excess = chance_below(view) - share;
    if (std::abs(excess) < tolerance) break;
    (excess < 0 ? low : high) = value;
    const float next = value - excess / (weights * view.density()).sum();
    const bool trusted = next > low && next < high && iteration % 4 != 3;
    value = trusted ? next : std::sinh((std::asinh(low) + std::asinh(high)) / 2);
  }
  return value;
}

}  // namespace foreload::batch_auto
