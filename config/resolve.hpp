#pragma once

#include "config/config.hpp"
#include "core/signals/signal_spec.hpp"

namespace foreload {

/// What the config means for one signal of a feed with this schedule. Its horizons must have been
/// checked.
SignalSpec resolve_spec(const Config& config, const Signal& signal, Schedule schedule);

/// Throws Error if a horizon is too far for any signal that it might be given to.
void check_horizons(const Config& config);

}  // namespace foreload
