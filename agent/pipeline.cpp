#include "agent/pipeline.hpp"

#include <utility>

namespace foreload {

Pipeline::Pipeline(const Config& config, Clock clock, const Log& log)
    : models(snapshots, log), clock_(std::move(clock)) {
  reconfigure(config);
}

void Pipeline::reconfigure(const Config& config) {
  (void)config.models();  // the one check that a flag can undo after the file has passed it
  const Schedule schedule =
      config.interval == schedule_.interval ? schedule_ : Schedule{clock_(), config.interval};
  // A scan can block, and during a reload nothing else runs.
  auto new_inventory = inventory && inventory->sysfs() == config.sysfs
                           ? inventory
                           : std::make_shared<InventoryFeed>(config.sysfs);
  Samplers new_samplers = make_samplers(config, schedule, clock_, *new_inventory, inbox);

  models.drain();
  schedule_ = schedule;
  samplers = std::move(new_samplers);
  inventory = std::move(new_inventory);
  inbox.limit_signals(config.posted_limit);
  models.configure(config, schedule, samplers);
}

}  // namespace foreload
