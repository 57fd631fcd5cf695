#pragma once

#include <list>
#include <optional>

#include "agent/pipeline.hpp"
#include "exporters/routes.hpp"
#include "exporters/server.hpp"
#include "runtime/wakeup.hpp"
#include "runtime/worker.hpp"

namespace foreload {

/// The running agent: the pipeline, its threads and its listeners. Destroying it stops them.
class Service {
 public:
  /// Throws Error if it cannot start.
  Service(const Config& config, const Log& log);

  [[nodiscard]] const std::optional<Address>& http_address() const { return http_address_; }

 private:
  Pipeline pipeline_;
  Ticker ticker_;
  Wakeup frames_waiting_;
  Routes routes_;
  Server server_;
  std::optional<Address> http_address_;
  std::list<Worker> workers_;  ///< last, so that the threads end before what they use
};

}  // namespace foreload
