#pragma once

#include <atomic>

#include "core/runtime/synchronized.hpp"
#include "core/runtime/triple_buffer.hpp"
#include "exporters/snapshot/snapshot.hpp"

namespace foreload {

/// Where results are published. No reader wakes a publisher or waits for one, and a reader of the
/// status never waits for a reader of the whole snapshot.
class Snapshots {
 public:
  Synchronized<NodeStatus> status;
  TripleBuffer<Snapshot> from_models;
  Synchronized<std::shared_ptr<const JobStates>> from_jobs{std::make_shared<JobStates>()};
  std::atomic<std::uint64_t> refused_reads = 0;

  /// Returns what `use` makes of the newest snapshot. Its callers take turns.
  auto read(const auto& use) {
    const std::scoped_lock lock(readers_);
    Snapshot& snapshot = from_models.latest();
    snapshot.jobs = from_jobs.get();
    snapshot.refused_reads = refused_reads;
    return use(std::as_const(snapshot));
  }

 private:
  std::mutex readers_;
};

}  // namespace foreload
