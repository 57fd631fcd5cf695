#pragma once

#include "agent/sampler.hpp"
#include "collectors/devices/inventory.hpp"
#include "config/config.hpp"

namespace foreload {

/// The collectors of the node's own signals: the one list that a new collector joins.
Collectors node_collectors(const Config& config, InventoryFeed& inventory);

}  // namespace foreload
