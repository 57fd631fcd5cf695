#pragma once

#include <string>

#include "exporters/snapshot.hpp"
#include "jobs/job_book.hpp"

namespace foreload {

/// The snapshot in Prometheus's text format, version 0.0.4. What is unknown is left out.
std::string render_metrics(const Snapshot& snapshot, const JobBook& jobs, Instant now);

}  // namespace foreload
