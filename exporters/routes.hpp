#pragma once

#include <optional>

#include "exporters/cached_body.hpp"
#include "exporters/http/access.hpp"
#include "exporters/http/message.hpp"
#include "exporters/snapshot.hpp"

namespace foreload {

/// Answers HTTP requests from a snapshot. It knows no sockets and reads no clock.
class Routes {
 public:
  /// Takes the body of a POST to `/v1/samples`.
  using PostSamples = std::function<Response(std::string_view body, Instant now)>;

  explicit Routes(PostSamples post_samples);

  void require(Credentials credentials) { credentials_ = std::move(credentials); }

  Response answer(const Request& request, const Snapshot& snapshot, Instant now);

 private:
  std::optional<Response> get(const Request& request, const Snapshot& snapshot, Instant now);

  [[nodiscard]] Response post(const Request& request, Instant now) const;

  PostSamples post_samples_;
  Credentials credentials_;
  Shedder shedder_;
  CachedBody metrics_;
  CachedBody signals_;
};

/// A refusal, with its reason as JSON.
Response refuse(unsigned status, std::string_view message);

/// The answer to HAProxy's agent-check. It is only ever a weight: `ready`, `drain` and `maint`
/// would each undo an operator's own drain or maintenance.
std::string agent_check_line(int weight);

}  // namespace foreload
