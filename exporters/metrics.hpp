#pragma once

#include <prometheus/metric_family.h>

#include "exporters/snapshot/snapshot.hpp"

namespace foreload {

/// Gives the snapshot's metric families in order of name, leaving out what is unknown. They come
/// one at a time, since together they take five times the room of their text.
void collect_metrics(const Snapshot& snapshot, Instant now,
                     const std::function<void(prometheus::MetricFamily)>& take);

/// The same metrics in Prometheus's text format, version 0.0.4.
std::string render_metrics(const Snapshot& snapshot, Instant now);

}  // namespace foreload
