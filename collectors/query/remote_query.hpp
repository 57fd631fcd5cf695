#pragma once

#include "collectors/query/answer.hpp"
#include "core/http/endpoint.hpp"
#include "core/runtime/log.hpp"

namespace foreload {

/// A query over a whole range, as a command reads it.
struct RemoteQuery {
  static constexpr std::size_t max_series = 10'000;
  static constexpr std::size_t max_samples = 50'000'000;

  Endpoint server;
  std::string promql;
  Duration range{};
  std::optional<double> end{};  ///< Unix seconds; now, if it is empty
  std::optional<Duration> step{};
  std::optional<std::int64_t> first_steps{};  ///< to ask for at once, where the cost is known
};

/// Asks the server in as many pieces as it takes, oldest first, and calls `use` on each series of
/// each piece. It logs the server's warnings. Throws Error.
void stream_prometheus(const RemoteQuery& remote, Duration step, const Log& log,
                       const std::function<void(QuerySeries&)>& use);

/// Reads the whole range into memory. Throws Error, also if it is over a limit.
std::vector<QuerySeries> read_prometheus(const RemoteQuery& remote, Duration step, const Log& log);

}  // namespace foreload
