#pragma once

#include <string>

#include "exporters/snapshot.hpp"

namespace foreload {

/// The snapshot in Prometheus's text format, version 0.0.4. What is unknown is left out.
std::string render_metrics(const Snapshot& snapshot, Instant now);

}  // namespace foreload
