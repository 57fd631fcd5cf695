#pragma once

// Questions that one cell leaves open and the rest of the file may settle.
// Each takes a pass over the file, so it is asked only when such a cell turns up.

#include <optional>
#include <vector>

#include "cli/reader/delimited/layout.hpp"

namespace foreload {

/// Whether the day or the month comes first. Throws Error if the file does not say.
DateOrder survey_date_order(Document& document, const Layout& layout);

/// The decimal mark of each column; empty where the file does not say.
std::vector<std::optional<DecimalMark>> survey_decimal_marks(const Source& source,
                                                             const Layout& layout);

}  // namespace foreload
