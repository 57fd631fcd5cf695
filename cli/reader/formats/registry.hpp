#pragma once

#include <memory>

#include "cli/reader/document.hpp"
#include "cli/reader/table.hpp"

namespace foreload {

struct Recognised {
  std::string_view format;
  std::unique_ptr<Table> table;  ///< refers to the document
};

/// Reads a document as the first format whose marks it has, or else as delimited text.
/// Throws Error.
Recognised recognise(Document& document);

}  // namespace foreload
