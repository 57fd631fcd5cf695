#pragma once

#include "agent/history/outlook_stage.hpp"
#include "agent/history/scribe.hpp"
#include "agent/model_stage.hpp"
#include "agent/run_desk.hpp"

namespace foreload {

/// Everything from the kernel's files to the snapshot, joined up but without threads.
/// The agent gives each stage a thread; tests call them in turn, in simulated time.
class Pipeline {
 public:
  /// Throws Error.
  Pipeline(const Config& config, const Clocks& clocks, const Log& log);

  /// Goes on under another config, keeping the models of every signal that it still has, unless
  /// the models themselves or their input have changed. No stage may be running.
  /// If it throws Error, nothing has changed.
  void reconfigure(const Config& config);

  /// Stores all that is on its way. No stage may be running.
  void flush();

  Archive archive;
  Mail mail;
  Recorder recorder;
  Scribe scribe;
  OutlookStage outlooks;
  JobBook jobs;
  RunDesk runs;

  std::shared_ptr<InventoryFeed> inventory;
  Inbox inbox;
  Feeds feeds;
  TripleBuffer<Snapshot> snapshots;
  ModelStage models;

 private:
  [[nodiscard]] std::shared_ptr<const Zone> zone_of(const Config& config) const;

  Clocks clocks_;
  Log log_;
  Config config_;
};

}  // namespace foreload
