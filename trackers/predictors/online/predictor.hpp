#pragma once

#include <algorithm>
#include <cstddef>
#include <optional>
#include <span>

#include "trackers/tracker.hpp"

namespace foreload {

/// How far ahead a predictor is asked to look, in steps.
using HorizonSteps = std::span<const std::size_t>;

/// One step of a signal.
struct Observation {
  double sample = 0;
  double trend = 0;
  bool measured = true;  ///< false in a short gap, where the held trend stands in for the sample
  std::span<const Projection> projections;  ///< one for each horizon
};

/// How far the other plausible forecasts lie from the chosen one, on each side. Neither is
/// negative.
struct Spread {
  double below = 0;
  double above = 0;

  /// Counts one that lies this far above it.
  void add(double distance, double weight) {
    below += weight * std::max(-distance, 0.0);
    above += weight * std::max(distance, 0.0);
  }
};

/// Step two of two: forecasts the trend at a fixed list of horizons.
///
/// A predictor takes constant time for each step and allocates only when made. Until it has seen
/// enough to do better, it forecasts the present trend. Clamping and scoring are the caller's.
class OnlinePredictor {
 public:
  static constexpr std::size_t max_window = 3600;

  virtual ~OnlinePredictor() = default;

  /// Called once for every step, so that steps count time.
  virtual void learn(const Observation& now) = 0;

  /// The trend at the horizon with this index. Called only after `learn`.
  [[nodiscard]] virtual double forecast(std::size_t horizon) const = 0;

  /// For a predictor that weighs several forecasts. Called only after `learn`.
  [[nodiscard]] virtual std::optional<Spread> spread(std::size_t /*horizon*/) const { return {}; }

  /// Forgets every step.
  virtual void reset() = 0;
};

}  // namespace foreload
