#pragma once

// The guesses that need no model. Skill is measured against the best of them.

#include <array>
#include <span>

#include "core/stats/range.hpp"
#include "core/text/duration.hpp"
#include "trackers/predictors/online/predictor.hpp"

namespace foreload {

/// The first is always "no change". A guess that cannot be made yet repeats the one before it, so
/// that all are scored on the same outcomes.
using NaiveGuesses = std::array<double, 3>;

/// For the trend at the horizon with this index: it holds; samples stay at the last one; samples
/// stay at their mean so far.
inline NaiveGuesses online_guesses(const Observation& now, std::size_t horizon, double mean_so_far,
                                   Range range) {
  const Projection& trend = now.projections[horizon];
  return {now.trend, range.clamp(trend.at(now.sample)), range.clamp(trend.at(mean_so_far))};
}

/// For the mean of the step that comes `ahead` after the last of `past`: the last value; the same
/// time yesterday; the same time last week. A gap takes the value before it.
NaiveGuesses batch_guesses(std::span<const double> past, Seconds step, std::size_t ahead);

/// For the next run of a job.
inline NaiveGuesses duration_guesses(double last_run, double median_so_far) {
  return {last_run, median_so_far, median_so_far};
}

}  // namespace foreload
