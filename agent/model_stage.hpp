#pragma once

#include <vector>

#include "agent/adviser.hpp"
#include "agent/health_log.hpp"
#include "agent/samplers.hpp"
#include "agent/series_table.hpp"
#include "runtime/triple_buffer.hpp"

namespace foreload {

/// The model thread's work: frames in, snapshots out.
class ModelStage {
 public:
  ModelStage(TripleBuffer<Snapshot>& snapshots, const Log& log);

  /// Takes its frames from these samplers from now on, and publishes a snapshot.
  void configure(const Config& config, Schedule schedule, const Samplers& samplers);

  /// Runs the models over every waiting frame and, if there was one, publishes a snapshot.
  void drain();

 private:
  /// What comes from one sampler.
  struct Lane {
    HealthLog health_log;
    Ring<Frame>* ring = nullptr;
    SeriesTable table{};
    std::vector<CollectorHealth> collectors{};
    std::uint64_t dropped_samples = 0;
    std::uint64_t missed_ticks = 0;
  };

  void take(const Frame& frame, Lane& lane);
  void publish();

  TripleBuffer<Snapshot>& snapshots_;
  Log log_;
  std::vector<Lane> lanes_;
  Config config_;
  Models models_;
  Schedule schedule_{};
  std::unique_ptr<Adviser> adviser_;
  std::uint64_t version_ = 0;
  Instant newest_frame_;
  std::optional<Instant> sampled_at_;
};

}  // namespace foreload
