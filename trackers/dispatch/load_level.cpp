#include "trackers/dispatch/load_level.hpp"

#include <algorithm>
#include <utility>

namespace foreload {
namespace {

// The constants here were searched for in simulation, over fleets like those of the tests.

constexpr double level_memory = 50;  // steps
constexpr double min_noise = 0.01;
constexpr double never_idle = 0.975;

/// The first guess at the noise counts as this many samples.
constexpr double guess_weight = 3;

/// How far a figure may lie from the level, in units of noise, before it pulls on it; and the share
/// of any further distance by which it does.
struct Band {
  double above;
  double below;
  double pull;
};

constexpr Band of_recent_mean{.above = 0.75, .below = 0.45, .pull = 0.6};

/// A rise builds a queue and a fall does no harm, so one low sample is believed less.
constexpr Band of_one_sample{.above = 0.8, .below = 2, .pull = 0.375};

}  // namespace

void LoadLevel::add(double sample) {
  sample = std::clamp(sample, 0.0, 1.0);
  steps_ = std::min(steps_ + 1, level_memory);
  level_ += (sample - level_) / steps_;
  recent_.add(sample);
  saturation_.add(sample >= never_idle ? 1 : 0);

  const auto follow = [this, noise = noise_ + min_noise](double figure, const Band& band) {
    const double distance = figure - level_;
    level_ +=
        band.pull * (distance - std::clamp(distance, -band.below * noise, band.above * noise));
  };
  follow(recent_.mean(), of_recent_mean);
  follow(sample, of_one_sample);

  const double change = std::abs(sample - std::exchange(last_sample_, sample));
  if (steps_ > 1) noise_ += (change - noise_) / std::min(steps_ + guess_weight, level_memory);
}

}  // namespace foreload
