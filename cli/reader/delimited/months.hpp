#pragma once

#include "cli/reader/delimited/layout.hpp"
#include "cli/reader/delimited/preview.hpp"

namespace foreload {

/// Makes the layout's time a column of months, or the columns `year`, `month`, `day` and so on, if
/// the table has those and no better time. Says whether it did.
bool find_calendar_columns(const Preview& preview, const ReadOptions& options, Layout& layout);

}  // namespace foreload
