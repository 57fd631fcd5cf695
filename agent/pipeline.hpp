#pragma once

#include "agent/history/fit_stage.hpp"
#include "agent/history/writer.hpp"
#include "agent/model_stage.hpp"
#include "agent/run_queue.hpp"
#include "exporters/snapshot/snapshots.hpp"

namespace foreload {

/// Everything from the kernel's files to the snapshot, joined up but without threads.
/// The agent gives each stage a thread; tests call them in turn, in simulated time.
class Pipeline {
 public:
  /// Throws Error.
  Pipeline(const Config& config, const Clocks& clocks, const Log& log);

  /// The first half of a reload. It changes nothing, and every stage may be running. The state
  /// directory stays as it is. Throws Error.
  [[nodiscard]] Sources prepare(Config config) const;

  /// The second half. Only the model stage must be at rest, with the old feeds' frames taken.
  void apply(Sources next);

  /// Stores all that is on its way, and closes the store. The model stage must have ended.
  void flush();

 private:
  [[nodiscard]] std::shared_ptr<const Zone> zone_of(const Config& config) const;

  Clocks clocks_;
  Log log_;
  std::shared_ptr<const Zone> zone_;

 public:
  std::shared_ptr<PostQueue> posts = std::make_shared<PostQueue>();
  Sources sources;
  Store store;
  HistoryQueues queues;
  Snapshots snapshots;

  Recorder recorder;
  ModelStage models;
  HistoryWriter writer;
  FitStage fits;
  JobTable jobs;
  RunQueue runs;
};

}  // namespace foreload
