#pragma once

#include "trackers/predictors/batch/predictor.hpp"

namespace foreload::batch_auto {

/// A series laid out on the local clock, so that 09:00 is a whole number of days from every other
/// 09:00. The hour that the clocks skip is a gap, and of the hour that repeats the later is kept.
struct LocalSeries {
  LocalSeries(std::span<const double> series, const ForecastRequest& request);

  Means means;
  double end = 0;  ///< when the step after them begins, in seconds since 1970 on the local clock

  /// For each step that is asked for, its place among the local steps to come.
  std::vector<std::size_t> places;
};

}  // namespace foreload::batch_auto
