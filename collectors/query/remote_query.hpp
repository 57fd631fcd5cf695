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
};

/// Asks the server, in as many pieces as it takes, and logs its warnings. Throws Error.
std::vector<QuerySeries> read_prometheus(const RemoteQuery& remote, Duration step, const Log& log);

}  // namespace foreload
