#pragma once

#include <optional>

#include "exporters/cached_body.hpp"
#include "exporters/http/message.hpp"
#include "exporters/snapshot.hpp"

namespace foreload {

/// Answers HTTP requests from a snapshot. It knows no sockets and reads no clock.
class Routes {
 public:
  Routes();

  Response answer(const Request& request, const Snapshot& snapshot, Instant now);

 private:
  std::optional<Response> get(const Request& request, const Snapshot& snapshot, Instant now);

  CachedBody metrics_;
  CachedBody signals_;
};

}  // namespace foreload
