#pragma once

#include <span>

#include "predictors/batch/auto/calendar.hpp"
#include "predictors/batch/predictor.hpp"

namespace foreload::batch_auto {

/// How each step differs from that time of day in the seven days around it, smoothed. It takes at
/// least a week.
Means weekday_departures(std::span<const double> means, const Calendar& calendar);

/// The steps from `from` up to, but not including, `to`.
struct Steps {
  std::size_t from = 0;
  std::size_t to = 0;
};

/// The weekend, if there is one, in a history too short to have seen it twice. It is known by its
/// shape: a lull spread evenly over two days, that is most of what happened that week. Without
/// ordinary hours on both sides it may be a change of level, and is not reported.
Steps lone_weekend(std::span<const double> departures, const Calendar& calendar);

}  // namespace foreload::batch_auto
