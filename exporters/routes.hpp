#pragma once

#include <optional>

#include "core/http/access.hpp"
#include "core/http/cached_body.hpp"
#include "core/runtime/synchronized.hpp"
#include "exporters/snapshot/snapshot.hpp"
#include "trackers/dispatch/shedder.hpp"

namespace foreload {

/// Answers HTTP requests. It knows no sockets and reads no clock. Each of its two halves is for one
/// thread, so that an admission never waits for a scrape.
class Routes {
 public:
  /// Takes a request to `/v1/samples` or `/v1/runs`, once its method and its sender have passed.
  using Write = std::function<Response(const Request&, Instant now)>;

  Routes(Write write_samples, Write write_runs);

  /// For any thread.
  void require(Credentials credentials) { credentials_.set(std::move(credentials)); }

  /// Checks the sender, and answers what takes no time. Empty if the request is for `render`.
  std::optional<Response> answer_at_once(const Request& request, const NodeStatus& status,
                                         Instant now);

  Response render(const Request& request, const Snapshot& snapshot, Instant now);

 private:
  Write write_samples_;
  Write write_runs_;
  Synchronized<Credentials> credentials_;
  Shedder shedder_;

  CachedBody metrics_;
  CachedBody signals_;
  std::shared_ptr<const JobStates> jobs_;  ///< that `metrics_` was made with
};

/// The answer to HAProxy's agent-check. It is only ever a weight: `ready`, `drain` and `maint`
/// would each undo an operator's own drain or maintenance.
std::string agent_check_line(int weight);

}  // namespace foreload
