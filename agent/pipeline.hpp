#pragma once

#include "agent/model_stage.hpp"
#include "agent/samplers.hpp"

namespace foreload {

/// Everything from the kernel's files to the snapshot, joined up but without threads.
/// The agent gives each stage a thread; tests call them in turn, in simulated time.
class Pipeline {
 public:
  /// Throws Error.
  Pipeline(const Config& config, Clock clock, const Log& log);

  /// Goes on under another config, keeping the models of every signal that it still has, unless
  /// the models themselves or their input have changed. No stage may be running.
  /// If it throws Error, nothing has changed.
  void reconfigure(const Config& config);

  [[nodiscard]] const Schedule& schedule() const { return schedule_; }

  std::shared_ptr<InventoryFeed> inventory;
  Inbox inbox;
  Samplers samplers;
  TripleBuffer<Snapshot> snapshots;
  ModelStage models;

 private:
  Clock clock_;
  Schedule schedule_{};
};

}  // namespace foreload
