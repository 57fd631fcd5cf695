#pragma once

#include <string_view>

#include "cli/reader/remarks.hpp"

namespace foreload {

/// Whether a status or an exit code says that a run failed, or has not ended. A status that is not
/// known does not, and gets a warning.
bool says_not_done(std::string_view status, Remarks& remarks);

}  // namespace foreload
