#pragma once

#include <atomic>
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
  [[nodiscard]] const std::optional<Address>& agent_check_address() const {
    return agent_check_address_;
  }

  /// HAProxy keeps the last weight that it heard for as long as the agent is away. So if it has
  /// been asking, this answers the neutral weight for long enough to be heard, and then returns.
  void take_leave();

 private:
  void listen(const Config& config);
  void start_pipeline();

  Pipeline pipeline_;
  std::list<Ticker> tickers_;
  Wakeup frames_waiting_;
  Routes routes_;
  Server server_;
  std::optional<Address> http_address_;
  std::optional<Address> agent_check_address_;
  std::atomic<Instant> checked_at_{Instant::min()};
  std::atomic<bool> leaving_ = false;
  std::list<Worker> workers_;  ///< last, so that the threads end before what they use
};

}  // namespace foreload
