#pragma once

#include "cli/reader/delimited/layout.hpp"
#include "cli/reader/delimited/preview.hpp"

namespace foreload {

/// For a log of runs: sets the layout's time to the start, its one value to the duration or the
/// end, and its key to the job, if the log names several. Throws Error where that is left open.
void find_run_columns(const Preview& preview, Document& document, Layout& layout);

/// Whether a header calls its column the start of something.
bool names_a_start(std::string_view name);

}  // namespace foreload
