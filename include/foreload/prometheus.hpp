#pragma once

// For a program that already serves its own metrics with prometheus-cpp.

#include <prometheus/collectable.h>
#include <prometheus/metric_family.h>
#include <foreload/foreload.hpp>

namespace foreload {

/// The agent's metrics, for `Exposer::RegisterCollectable`. An exposer holds only a weak pointer,
/// so keep the result. It follows an agent that is moved, and is empty once that is destroyed.
[[nodiscard]] FORELOAD_API std::shared_ptr<prometheus::Collectable> collectable(const Agent& agent);

}  // namespace foreload
