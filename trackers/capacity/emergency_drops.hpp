#pragma once

#include "trackers/predictors/batch/predictor.hpp"

namespace foreload {

/// Removes each sudden drop that began at the limit after a gradual climb, such as an OOM kill or
/// an emergency clean-up, by lowering all that came before it. Such a drop is the event to warn of,
/// so a forecast must not count on it. One that comes by the clock is routine, and stays.
void undo_emergency_drops(Means& highs, double limit, Seconds step);

}  // namespace foreload
