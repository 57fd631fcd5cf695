#pragma once

#include "agent/model_stage.hpp"
#include "agent/node_collectors.hpp"

namespace foreload {

/// Everything from the kernel's files to the snapshot, joined up but without threads.
/// The agent gives each stage a thread; tests call them in turn, in simulated time.
struct Pipeline {
  Pipeline(const Config& config, const Clock& clock, const Log& log)
      : inventory(config.sysfs),
        schedule{clock(), config.interval},
        node(node_collectors(config, inventory), schedule, clock),
        models(config, schedule.origin, std::array{&node.ring()}, snapshots, log) {}

  InventoryFeed inventory;
  Schedule schedule;
  Sampler node;
  TripleBuffer<Snapshot> snapshots;
  ModelStage models;
};

}  // namespace foreload
