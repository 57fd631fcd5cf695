#pragma once

#include <string>

#include "agent/jobs/job_table.hpp"
#include "exporters/snapshot/snapshot.hpp"

namespace foreload {

/// The snapshot in Prometheus's text format, version 0.0.4. What is unknown is left out.
std::string render_metrics(const Snapshot& snapshot, const JobTable& jobs, Instant now);

}  // namespace foreload
