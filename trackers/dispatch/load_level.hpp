#pragma once

#include "core/stats/fading_mean.hpp"

namespace foreload {

/// The load that the weight follows: a long mean that ignores noise, and leaps at a real change.
///
/// A weight changes the load that it follows, a few seconds late. So one that follows noise makes
/// equal nodes chase each other, and one that follows a smooth trend is too late for a queue. This
/// moves quickly only by as much as the samples stand out from their own noise.
class LoadLevel {
 public:
  /// A share of the capacity.
  void add(double sample);

  [[nodiscard]] double value() const { return level_; }

  /// The share of the last dozen or so steps that had no idle time.
  [[nodiscard]] double saturation() const { return saturation_.mean(); }

 private:
  double level_ = 0;
  FadingMean saturation_ = FadingMean::with_memory(12);
  double steps_ = 0;
  double last_sample_ = 0;
  FadingMean recent_ = FadingMean::with_memory(10);
  double noise_ = 0.1;  ///< the mean difference between one sample and the next
};

}  // namespace foreload
