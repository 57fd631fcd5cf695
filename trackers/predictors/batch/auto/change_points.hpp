#pragma once

// How long a series has been doing what it does now.

#include "trackers/predictors/batch/auto/history.hpp"

namespace foreload::batch_auto {

/// A least-squares line through the last `steps` values.
struct RecentLine {
  Index steps = 1;
  float slope = 0;
  float straightness = 0;  ///< its rise, over the scatter of the values about it
};

/// Of all the lines that end now, the straightest. It stops short of a bend or a jump.
RecentLine straightest_line(const ArrayView& values);

/// The number of steps since the level changed most clearly, by the CUSUM statistic.
Index steps_since_shift(const ArrayView& values);

/// The lengths of the runs of steps for which something held.
struct Runs {
  explicit Runs(const Eigen::Array<bool, Eigen::Dynamic, 1>& holds);

  Index present = 0;  ///< the run that reaches the last step, if there is one
  Array earlier;
};

}  // namespace foreload::batch_auto
