#pragma once

#include "trackers/predictors/batch/auto/peak/head.hpp"

namespace foreload::batch_auto {

/// Where a level has only ever grown, in a straight line or in many steps, its past pace is a
/// better median than the network's, which is only roughly right. This moves the lead's quantiles
/// towards that pace, and narrows them about a line that is nearly exact.
void follow_steady_growth(const History& history, const PeakGuesses& guesses, Index steps,
                          const PeakQuantiles& quantiles, PeakLead& lead);

}  // namespace foreload::batch_auto
