#pragma once

#include "agent/store/history_file.hpp"
#include "core/signals/slot.hpp"

namespace foreload {

/// Removes what has expired by this Unix time, and then the oldest days of past forecasts and of
/// means until the file is within its size. It is meant to be called every few minutes. False if
/// the size cut the weeks short.
bool prune(Database& database, Retention retention, double now);

}  // namespace foreload
