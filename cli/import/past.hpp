#pragma once

#include <map>

#include "agent/store/series_tables.hpp"
#include "cli/reader/input.hpp"
#include "collectors/query/left_out.hpp"

namespace foreload {

/// Five-minute means to import, oldest first.
using ImportedMeans = std::map<StoredSignal, std::vector<Sample>>;

// Each throws Error.

/// From what `foreload history` printed.
ImportedMeans means_of_history(std::span<const Trace> traces);

/// The agent's own signals, from what node_exporter reported of the one host that matches.
ImportedMeans means_of_node(const RemoteQuery& server, const std::string& matchers, const Log& log,
                            LeftOut& left_out);

}  // namespace foreload
