#pragma once

#include <vector>

#include "agent/adviser.hpp"
#include "agent/feeds.hpp"
#include "agent/health_log.hpp"
#include "agent/series_table.hpp"
#include "runtime/triple_buffer.hpp"

namespace foreload {

/// The model thread's work: frames in, snapshots out.
class ModelStage {
 public:
  ModelStage(TripleBuffer<Snapshot>& snapshots, Recorder& recorder, Log log);

  /// Takes its frames from these feeds from now on, and publishes a snapshot.
  void configure(const Config& config, const Feeds& feeds, std::shared_ptr<const Zone> zone,
                 double unix_at_boot);

  /// Runs the models over every waiting frame and, if there was one, publishes a snapshot.
  void drain();

 private:
  /// What comes from one feed.
  struct Lane {
    std::shared_ptr<Feed> feed;
    HealthLog health_log;
    SeriesTable table;
    std::vector<CollectorHealth> collectors{};
    std::uint64_t dropped_samples = 0;
    std::uint64_t missed_ticks = 0;
  };

  Lane lane_for(const std::shared_ptr<Feed>& feed, const Config& config);
  void take(const Frame& frame, Lane& lane);
  void publish();

  TripleBuffer<Snapshot>& snapshots_;
  Recorder& recorder_;
  Log log_;
  std::vector<Lane> lanes_;
  Config config_;
  std::shared_ptr<const Zone> zone_;
  double unix_at_boot_ = 0;
  std::unique_ptr<Adviser> adviser_;
  std::uint64_t version_ = 0;
  Instant newest_frame_;
  std::optional<Instant> sampled_at_;
};

}  // namespace foreload
