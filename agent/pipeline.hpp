#pragma once

#include "agent/model_stage.hpp"
#include "agent/samplers.hpp"

namespace foreload {

/// Everything from the kernel's files to the snapshot, joined up but without threads.
/// The agent gives each stage a thread; tests call them in turn, in simulated time.
struct Pipeline {
  Pipeline(const Config& config, const Clock& clock, const Log& log)
      : inventory(config.sysfs),
        inbox(config.posted_limit),
        schedule{clock(), config.interval},
        samplers(make_samplers(config, schedule, clock, inventory, inbox)),
        models(config, schedule.origin, samplers, snapshots, log) {}

  InventoryFeed inventory;
  Inbox inbox;
  Schedule schedule;
  std::list<Sampler> samplers;
  TripleBuffer<Snapshot> snapshots;
  ModelStage models;
};

}  // namespace foreload
