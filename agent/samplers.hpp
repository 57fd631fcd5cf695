#pragma once

#include <list>

#include "agent/sampler.hpp"
#include "collectors/devices/inventory.hpp"
#include "collectors/posted.hpp"
#include "config/config.hpp"

namespace foreload {

/// Every collector that the config asks for: the one list that a new collector joins.
///
/// The first sampler is the node's. Cgroups and processes can be slow to read, so each kind has a
/// sampler, and so a thread, of its own.
std::list<Sampler> make_samplers(const Config& config, Schedule schedule, const Clock& clock,
                                 InventoryFeed& inventory, Inbox& inbox);

}  // namespace foreload
