#pragma once

#include <list>
#include <vector>

#include "agent/adviser.hpp"
#include "agent/health_log.hpp"
#include "agent/sampler.hpp"
#include "agent/series_table.hpp"
#include "runtime/triple_buffer.hpp"

namespace foreload {

/// The model thread's work: frames in, snapshots out.
class ModelStage {
 public:
  /// Publishes a first snapshot, with no signals.
  ModelStage(const Config& config, Instant origin, std::list<Sampler>& samplers,
             TripleBuffer<Snapshot>& snapshots, const Log& log);

  /// Runs the models over every waiting frame and, if there was one, publishes a snapshot.
  void drain();

 private:
  /// What comes from one sampler.
  struct Lane {
    Ring<Frame>* ring;
    SeriesTable table;
    HealthLog health_log;
    std::vector<CollectorHealth> collectors{};
    std::uint64_t dropped_samples = 0;
    std::uint64_t missed_ticks = 0;
    Instant time{};

    void take(const Frame& frame);
  };

  void publish();

  Models models_;
  Schedule schedule_;
  std::vector<Lane> lanes_;
  Adviser adviser_;
  TripleBuffer<Snapshot>& snapshots_;
  std::uint64_t version_ = 0;
  std::optional<Instant> sampled_at_;
};

}  // namespace foreload
