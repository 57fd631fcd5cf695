#pragma once

#include "trackers/capacity/peak_history.hpp"

namespace foreload {

/// A load that has touched its limit at the same time of each day or week from the start, and for
/// no longer now than then, does so by design, as under a backup. Returns its history with gaps at
/// those times, so that the rest can be forecast. Empty if it has no such routine.
std::optional<PeakHistory> without_routine(const PeakHistory& history, double limit);

}  // namespace foreload
