#pragma once

// Prometheus's remote read, which lets a query reach into the future.

#include "core/http/message.hpp"
#include "exporters/snapshot/snapshot.hpp"

namespace foreload {

/// `POST /api/v1/read`: the series `foreload_curve`, with three for each signal that has a curve.
/// A node's own signals get `host` as their `source_instance`. Throws Error for a bad request.
Response remote_read(std::string_view body, const Snapshot& snapshot, Instant now,
                     std::string_view host);

}  // namespace foreload
