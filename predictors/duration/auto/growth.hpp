#pragma once

#include <cmath>
#include <cstddef>

#include "predictors/duration/predictor.hpp"
#include "stats/delay_line.hpp"

namespace foreload {

/// Detects a job that grows, or shrinks, steadily from run to run.
///
/// Each of the latest runs is compared with the one a quarter of the window before it. The rate is
/// the median of these slopes, provided that three quarters of them agree in sign. A single step
/// lies across only a third of the pairs, so neither it nor an outlier passes for growth.
class RunGrowth {
 public:
  /// Returns the factor by which the next run should exceed this one: 1, unless growth is plain.
  [[nodiscard]] double advance(const FinishedRun& run);

 private:
  /// Eight weeks of a nightly job, whose pairs then fall on the same day of the week.
  static constexpr std::size_t window = 56;

  DelayLine<double> log_seconds_{window};
  double last_end_ = -HUGE_VAL;
};

}  // namespace foreload
