#include "trackers/predictors/batch/auto/own_period.hpp"

namespace foreload::batch_auto {
namespace {

/// Short cycles are sought in this many of the last steps, and long ones in this many blocks.
constexpr Index search_length = 512;

struct Cycle {
  Index period = 2;
  float correlation = 0;
};

float lagged_product(const Array& z, Index lag) {
  return (z.head(z.size() - lag) * z.tail(z.size() - lag)).sum();
}

/// The highest peak of the autocorrelation after its first dip. The longer a lag, the fewer
/// products it sums, so a cycle wins over its multiples.
Cycle strongest_cycle(Array z, Index max_period) {
  z -= z.mean();
  const float total = z.square().sum();
  Cycle best;
  bool rising = false;
  float previous = 1;
  for (Index lag = 1; lag <= max_period && total > 0; ++lag) {
    const float correlation = lagged_product(z, lag) / total;
    rising = rising || correlation > previous;
    if (rising && correlation > best.correlation) best = {lag, correlation};
    previous = correlation;
  }
  return best;
}

Array without_trend(const ArrayView& x) {
  const Index quarter = x.size() / 4 + 1;
  const float first = rough_median(x.head(quarter));
  const float rise = (rough_median(x.tail(quarter)) - first) * 4 / 3;
  return x - Array::LinSpaced(x.size(), 0, rise);
}

Cycle long_cycle(const History& history) {
  Array z = without_trend(newest(history.x, std::max(search_length, 3 * history.spans.week)));
  const Index block = (z.size() + search_length - 1) / search_length;
  const Index blocks = z.size() / block;
  const Array coarse = z.tail(block * blocks).reshaped(block, blocks).colwise().mean().transpose();
  Cycle cycle = strongest_cycle(coarse, blocks / 2);

  z -= z.mean();
  const Index centre = cycle.period * block;
  const Index stride = 1 + block / 16;
  float best = -HUGE_VALF;
  for (Index lag = std::max<Index>(2, centre - block + 1); lag < centre + block; lag += stride) {
    if (const float product = lagged_product(z, lag); product > best) {
      best = product;
      cycle.period = lag;
    }
  }
  return cycle;
}

}  // namespace

Index find_own_period(const History& history) {
  if (history.size() < 8) return 2;
  const ArrayView recent = newest(history.x, search_length);
  const Index changes = recent.size() - 1;
  const Cycle fast = strongest_cycle(recent.tail(changes) - recent.head(changes), changes / 4);
  const Cycle slow = long_cycle(history);

  const auto near = [&](Index period) { return 25 * std::abs(slow.period - period) <= period; };
  const bool slow_is_known = near(history.spans.day) || near(history.spans.week);
  return slow_is_known || fast.correlation > slow.correlation ? fast.period : slow.period;
}

}  // namespace foreload::batch_auto
