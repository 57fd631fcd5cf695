#pragma once

#include "cli/commands/command.hpp"
#include "collectors/query/remote_query.hpp"

namespace foreload {

/// The flags that say how to approach a server.
std::vector<Option> credential_options(const std::string& group);

/// With those that were given. Throws Error if a file cannot be read.
Endpoint endpoint_at(Url url, const Arguments& arguments);

std::vector<Option> prometheus_options();

/// Empty without `--prometheus`.
std::optional<RemoteQuery> remote_query(const Arguments& arguments);

/// The same, but its PromQL may be empty.
std::optional<RemoteQuery> remote_server(const Arguments& arguments, Duration default_range);

}  // namespace foreload
