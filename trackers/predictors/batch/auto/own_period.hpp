#pragma once

#include "trackers/predictors/batch/auto/history.hpp"

namespace foreload::batch_auto {

/// The length, in steps, of the series' strongest cycle beside the day and the week: a timer, say,
/// or a compaction. If it has none, the result is arbitrary, and its track record will show that.
Index find_own_period(const History& history);

}  // namespace foreload::batch_auto
