#pragma once

#include <memory>

#include "cli/reader/document.hpp"
#include "cli/reader/table.hpp"
#include "collectors/query/answer.hpp"

namespace foreload {

// Each throws Error.

/// The answer to a range query, or the part of one that jq has picked out.
std::unique_ptr<Table> open_prometheus_json(const Document& document);

std::unique_ptr<Table> table_of(std::vector<QuerySeries> series);

}  // namespace foreload
