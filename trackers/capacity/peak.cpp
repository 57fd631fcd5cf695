#include "trackers/capacity/peak.hpp"

#include <algorithm>
#include <cfloat>
#include <cmath>
#include <numbers>
#include <numeric>

#include "core/stats/summary.hpp"

namespace foreload {

double peak_bound(std::span<const double> samples, std::size_t steps, double level) {
  constexpr std::size_t min_windows = 10;
  const std::size_t window = std::clamp<std::size_t>(samples.size() / min_windows, 1, steps);
  double count = 0;
  double sum = 0;
  double squares = 0;
  // This runs for each signal at each tick, and `reduce` is several times as quick as a loop.
  for (std::size_t t = window; t + window <= samples.size(); t += 1 + window / 4) {
    const auto before = samples.subspan(t - window, window);
    const auto after = samples.subspan(t, window);
    const double highest = std::reduce(after.begin(), after.end(), after.front(),
                                       [](double a, double b) { return std::max(a, b); });
    // Summing the distances below the maximum keeps a constant signal's rise at exactly 0.
    const double each = std::transform_reduce(before.begin(), before.end(), 0.0, std::plus(),
                                              [=](double sample) { return highest - sample; }) /
                        static_cast<double>(window);
    ++count;
    sum += each;
    squares += each * each;
  }
  if (count == 0) return samples.back();

  const double rise = sum / count;
  const double variance = std::max(0.0, squares / count - rise * rise);
  const double scale = std::sqrt(6 * variance) / std::numbers::pi;
  const double windows = static_cast<double>(steps) / static_cast<double>(window);
  const double scales =
      std::log(windows) - std::numbers::egamma - std::log(-std::log((1 + level) / 2));
  return std::max(samples.back(), mean_of(samples.last(window)) + rise + scale * scales);
}

void Overshoots::add(double high, double mean) {
  if (recent_.empty() && !(high > mean)) return;
  if (recent_.size() == steps_kept_) recent_.erase(recent_.begin());
  recent_.push_back(high > mean ? static_cast<float>(std::min(high - mean, double{FLT_MAX})) : 0);
}

double Overshoots::worst(std::size_t steps) const {
  const auto lately = std::span(recent_).last(std::min(steps, recent_.size()));
  return lately.empty() ? 0 : std::ranges::max(lately);
}

}  // namespace foreload
