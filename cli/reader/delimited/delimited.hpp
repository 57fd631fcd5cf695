#pragma once

#include <memory>

#include "cli/reader/document.hpp"
#include "cli/reader/table.hpp"

namespace foreload {

/// The last resort: lines of cells that bear no tool's marks. The document must outlive the table.
/// Throws Error.
std::unique_ptr<Table> open_delimited(Document& document);

}  // namespace foreload
