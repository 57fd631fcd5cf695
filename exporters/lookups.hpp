#pragma once

// The routes that pick something out by their query. Each throws Error for a wrong parameter.

#include "core/http/message.hpp"
#include "core/http/target.hpp"
#include "exporters/snapshot/snapshot.hpp"

namespace foreload {

/// `/v1/forecast?signal=cpu`, with a further parameter for as many labels as single it out.
Response look_up_signal(const Target& target, const Snapshot& snapshot, Instant now);

/// `/v1/curve?signal=memory`, likewise.
Response look_up_curve(const Target& target, const Snapshot& snapshot, Instant now);

/// `/page/history?match=text&range=days`.
Response look_up_page(const Target& target, const Snapshot& snapshot, Instant now);

/// `/v1/durations?job=backup&deadline=15m`.
Response look_up_job(const Target& target, const Snapshot& snapshot, Instant now);

/// `/v1/recommend?signal=probe_latency&horizon=1d&hours=09:00-17:00&prefer=low`.
Response recommend(const Target& target, const Snapshot& snapshot, Instant now);

}  // namespace foreload
