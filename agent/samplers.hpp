#pragma once

#include <array>

#include "agent/sampler.hpp"
#include "collectors/devices/inventory.hpp"
#include "collectors/posted.hpp"
#include "config/config.hpp"

namespace foreload {

/// The node's sampler, the cgroups' and the processes'. The last two can be slow to read, so each
/// has a thread of its own; either is null if the config asks for none.
using Samplers = std::array<std::unique_ptr<Sampler>, 3>;

/// Every collector that the config asks for: the one list that a new collector joins.
Samplers make_samplers(const Config& config, Schedule schedule, const Clock& clock,
                       InventoryFeed& inventory, Inbox& inbox);

}  // namespace foreload
