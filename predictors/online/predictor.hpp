#pragma once

#include <cstddef>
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

  /// Forgets every step.
  virtual void reset() = 0;
};

}  // namespace foreload
