#pragma once

#include <vector>

#include "agent/adviser.hpp"
#include "agent/feeds.hpp"
#include "agent/health_log.hpp"
#include "agent/series_table.hpp"
#include "exporters/snapshot/snapshots.hpp"

namespace foreload {

/// The model thread's work: frames and long forecasts in; snapshots and closed steps out.
class ModelStage {
 public:
  ModelStage(Snapshots& snapshots, const HistoryQueues& queues, Recorder& recorder, Clocks clocks,
             Log log);

  /// Takes its frames from these feeds from now on, and publishes a snapshot.
  void configure(const Sources& sources, std::shared_ptr<const Zone> zone);

  /// Runs the models over the waiting frames in order of time, looks for stuck feeds, and publishes
  /// what changed. True if a backfill has more.
  bool work();

 private:
  struct FeedState {
    std::shared_ptr<Feed> feed;
    HealthLog health_log;
    SeriesTable table;
    std::vector<CollectorHealth> collectors{};
    std::size_t frames_allowed = 0;  ///< in this round of work
    bool stuck = false;
    std::uint64_t dropped_samples = 0;
    std::uint64_t missed_ticks = 0;
  };

  /// The one whose oldest frame is the next to take; null if none has any.
  FeedState* next_feed();
  void take(const Frame& frame, FeedState& state);

  /// True if the feed has just become stuck.
  static bool check_deadline(FeedState& state, Instant now);
  void publish();

  Snapshots& snapshots_;
  const HistoryQueues& queues_;
  std::shared_ptr<const LongForecasts> long_forecasts_;  ///< those in the last snapshot
  std::vector<double> scratch_;
  Recorder& recorder_;
  Clocks clocks_;
  Log log_;
  std::vector<FeedState> feeds_;
  std::vector<const SeriesTable*> tables_;  ///< of those feeds
  Config config_;
  std::shared_ptr<const Zone> zone_;
  double unix_at_boot_ = 0;
  std::unique_ptr<Adviser> adviser_;
  std::uint64_t version_ = 0;
  Instant newest_frame_;
  std::optional<Instant> sampled_at_;
};

}  // namespace foreload
