#pragma once

#include <memory>

#include "cli/reader/document.hpp"
#include "cli/reader/table.hpp"
#include "collectors/query/answer.hpp"
#include "core/http/endpoint.hpp"

namespace foreload {

// Each throws Error.

/// The answer to a range query, or the part of one that jq has picked out.
std::unique_ptr<Table> open_prometheus_json(const Document& document);

struct RemoteQuery {
  Endpoint server;
  std::string promql;
  Duration range{};
  std::optional<double> end{};  ///< Unix seconds; now, if it is empty
  std::optional<Duration> step{};
};

/// Asks a Prometheus server, in as many pieces as it takes.
std::vector<QuerySeries> read_prometheus(const RemoteQuery& remote, Duration step, const Log& log);
std::unique_ptr<Table> open_prometheus(const RemoteQuery& remote, Duration step, const Log& log);

}  // namespace foreload
