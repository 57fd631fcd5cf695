#pragma once

#include <array>
#include <cstddef>

#include "core/stats/compact_delay_line.hpp"
#include "core/stats/fading_mean.hpp"
#include "core/stats/running_quantiles.hpp"
#include "core/stats/summary.hpp"
#include "trackers/predictors/online/auto/period_finder.hpp"
#include "trackers/predictors/online/predictor.hpp"
#include "trackers/tracker.hpp"

namespace foreload {

namespace expert {

/// The simple views of the future that `auto` mixes. Each is right about some kind of signal.
enum Index : std::size_t {
  hold,          ///< The trend stays where it is.
  last_sample,   ///< Samples stay at the last one: smooth signals, clean steps.
  fast_mean,     ///< ... at the mean of the last few: noisy steps.
  slow_mean,     ///< ... at their long-run mean: noise that wanders.
  short_median,  ///< ... at their recent median: spikes that pass.
  long_median,   ///< ... at their long-run median: bursts that pass.
  drift,         ///< The trend keeps its slope: leaks and ramps.
  cycle,         ///< What followed a period ago follows again: timers, flushes, batches.
  overall_mean,  ///< Samples stay at their mean so far: plain noise.
  count,
};

}  // namespace expert

/// One number for each expert.
using PerExpert = std::array<double, expert::count>;

/// Follows one signal and gives every expert's forecast. It knows nothing of which is right.
class Experts {
 public:
  Experts();

  void learn(const Observation& now);

  /// The trend `steps` ahead, given the tracker's projection that far. Only after `learn`.
  [[nodiscard]] PerExpert trend_ahead(std::size_t steps, const Projection& projection) const;

  /// The next raw sample. Only after `learn`.
  [[nodiscard]] PerExpert next_sample() const;

  void reset();

 private:
  [[nodiscard]] double steady_slope(std::size_t steps) const;

  CompactDelayLine<PeriodFinder::max_lag + 1> samples_;
  CompactDelayLine<PeriodFinder::max_lag + 1> trends_;
  std::size_t step_ = 0;
  FadingMean fast_mean_;
  FadingMean baseline_;
  FadingMean slow_mean_;
  Mean overall_mean_;
  RunningQuantiles short_window_;
  RunningQuantiles long_window_;
  PeriodFinder periods_;
};

}  // namespace foreload
