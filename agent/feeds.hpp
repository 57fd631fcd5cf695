#pragma once

#include <memory>

#include "agent/feed.hpp"
#include "collectors/devices/inventory.hpp"
#include "collectors/posted.hpp"
#include "config/config.hpp"
#include "core/runtime/log.hpp"

namespace foreload {

/// The node's own is the first. Whatever can be slow to read has another, and so another thread.
using Feeds = std::vector<std::shared_ptr<Feed>>;

/// Which of its optional files a procfs has.
struct ProcfsSupport {
  std::vector<std::string> pressures{};  ///< the resources that have one
  bool mounts = false;
};

/// A config, and all that reads the outside world for it.
struct Sources {
  Config config;
  Feeds feeds{};
  ProcfsSupport procfs{};
  std::shared_ptr<InventoryScanner> inventory{};
};

/// Every feed that the config asks for: the one list that a new collector joins. Whatever has the
/// same settings as before is taken from `old`, and so goes on undisturbed. Throws Error.
Sources make_sources(const Config& config, const Sources& old,
                     const std::shared_ptr<PostQueue>& posts, const Clocks& clocks, const Log& log);

}  // namespace foreload
