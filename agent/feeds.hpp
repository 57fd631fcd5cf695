#pragma once

#include <memory>

#include "agent/feed.hpp"
#include "collectors/devices/inventory.hpp"
#include "collectors/posted.hpp"
#include "config/config.hpp"
#include "runtime/log.hpp"

namespace foreload {

/// The node's own is the first. Whatever can be slow to read has another, and so another thread.
using Feeds = std::vector<std::shared_ptr<Feed>>;

/// Every collector that the config asks for: the one list that a new collector joins.
/// A probe that is among the `old` keeps its schedule, and so its models. Throws Error.
Feeds make_samplers(const Config& config, Schedule schedule, const Clocks& clocks,
                    InventoryFeed& inventory, Inbox& inbox, const Feeds& old);

/// A feed for each query. One that the config before had alike is taken from `old`, so that it is
/// not backfilled again. Throws Error.
Feeds make_query_feeds(const Config& config, const Config& before, const Feeds& old,
                       const Clocks& clocks, const Log& log);

}  // namespace foreload
