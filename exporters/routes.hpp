#pragma once

#include <optional>

#include "agent/jobs/job_table.hpp"
#include "core/http/access.hpp"
#include "core/http/cached_body.hpp"
#include "core/http/message.hpp"
#include "exporters/snapshot/snapshot.hpp"
#include "trackers/dispatch/shedder.hpp"

namespace foreload {

/// Answers HTTP requests from a snapshot. It knows no sockets and reads no clock.
class Routes {
 public:
  /// Takes a request to `/v1/samples` or `/v1/runs`, once its method and its sender have passed.
  using Write = std::function<Response(const Request&, Instant now)>;

  Routes(const JobTable& jobs, Write write_samples, Write write_runs);

  void require(Credentials credentials) { credentials_ = std::move(credentials); }

  /// False if the answer does not depend on it.
  static bool reads_snapshot(const Request& request);

  Response answer(const Request& request, const Snapshot& snapshot, Instant now);

 private:
  Response get(const Request& request, const Snapshot& snapshot, Instant now);

  [[nodiscard]] Response write(const Write& take, const Request& request, Instant now) const;

  const JobTable& jobs_;
  Write write_samples_;
  Write write_runs_;
  Credentials credentials_;
  Shedder shedder_;
  CachedBody metrics_;
  CachedBody signals_;
};

/// The answer to HAProxy's agent-check. It is only ever a weight: `ready`, `drain` and `maint`
/// would each undo an operator's own drain or maintenance.
std::string agent_check_line(int weight);

}  // namespace foreload
