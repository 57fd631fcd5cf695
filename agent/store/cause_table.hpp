#pragma once

// What the history file holds of incidents. Replaying the means finds the incidents again, but not
// what the services were doing then. Every function throws SQLite::Exception.

#include <map>

#include "agent/store/history_file.hpp"
#include "exporters/snapshot/anomaly_state.hpp"

namespace foreload {

/// The causes of incidents, by a Unix time within each.
using CausesByTime = std::map<double, std::vector<Cause>>;

/// An incident is listed for a day after it ends, and may have lasted for longer than a day.
constexpr Seconds causes_kept_for = std::chrono::days(3);

/// Replaces the signal's causes, and drops every signal's that have expired at `now`.
void write_causes(Database& database, const Signal& signal, const CausesByTime& causes, double now);

CausesByTime read_causes(Database& database, const Signal& signal);

}  // namespace foreload
