#pragma once

// Where `plan` gets its resources. Each function throws Error, also if it finds none.

#include "cli/plan/limit_units.hpp"
#include "cli/plan/plan.hpp"

namespace foreload {

/// Every trace with the same limit. One whose unit does not suit it is left out, with a warning.
std::vector<FiniteResource> with_limit(std::vector<Trace> traces, const WrittenLimit& limit,
                                       const Log& log);

/// Each series of the query, with the newest value of the `capacities` series whose labels agree
/// with its own.
std::vector<FiniteResource> with_capacity_query(const RemoteQuery& query, Duration step,
                                                const std::string& capacities, const Log& log);

/// What node_exporter and the kubelet report: filesystems, memory and volumes. The query's own
/// PromQL is not used.
std::vector<FiniteResource> discover_resources(const RemoteQuery& server, Duration step,
                                               const Log& log);

}  // namespace foreload
