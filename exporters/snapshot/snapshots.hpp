#pragma once

#include "core/runtime/triple_buffer.hpp"
#include "exporters/snapshot/snapshot.hpp"

namespace foreload {

/// Where the model thread and the fit thread each publish, and one reader at a time sees both.
/// None of them ever waits.
struct Snapshots {
  TripleBuffer<Snapshot> from_models;
  TripleBuffer<LongForecasts> from_fits;

  /// It stays unchanged until the next call.
  const Snapshot& latest() {
    Snapshot& snapshot = from_models.latest();
    snapshot.long_forecasts = &from_fits.latest();
    return snapshot;
  }
};

}  // namespace foreload
