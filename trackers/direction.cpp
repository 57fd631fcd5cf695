#include "trackers/direction.hpp"

#include <algorithm>
#include <cmath>

#include "core/stats/fading_mean.hpp"

namespace foreload {
namespace {

constexpr std::size_t max_samples = 40;
constexpr std::size_t smoothing = 9;
/// Smoothed white noise wanders about 1.2 deviations within the window, and seldom this many.
constexpr double noise_margin = 2;
/// However clean a signal is, a move of less than this share of its level is not worth a word.
constexpr double min_relative_move = 0.01;

}  // namespace

std::string_view name_of(Direction direction) {
  switch (direction) {
    case Direction::rising: return "rising";
    case Direction::falling: return "falling";
    case Direction::oscillating: return "oscillating";
    case Direction::steady: break;
  }
  return "steady";
}

Direction direction_of(std::span<const double> samples) {
  samples = samples.last(std::min(samples.size(), max_samples));
  if (samples.size() <= smoothing) return Direction::steady;

  FadingMean curve(smoothing);
  double lowest = HUGE_VAL;
  double highest = -HUGE_VAL;
  double rise = 0;
  double fall = 0;
  double squared_steps = 0;
  double previous = samples.front();
  for (const double sample : samples) {
    squared_steps += (sample - previous) * (sample - previous);
    previous = sample;
    curve.add(sample);
    if (curve.count() < smoothing) continue;
    lowest = std::min(lowest, curve.mean());
    highest = std::max(highest, curve.mean());
    rise = std::max(rise, curve.mean() - lowest);
    fall = std::max(fall, highest - curve.mean());
  }

  // Successive differences measure the noise without counting the movement as part of it.
  const double noise = std::sqrt(squared_steps / (2 * static_cast<double>(samples.size() - 1)));
  const double threshold =
      std::max(noise_margin * noise, min_relative_move * std::abs(curve.mean()));
  const auto [lesser, greater] = std::minmax(rise, fall);
  if (greater <= threshold) return Direction::steady;
  if (lesser > threshold && lesser > greater / 2) return Direction::oscillating;
  return rise > fall ? Direction::rising : Direction::falling;
}

}  // namespace foreload
