#pragma once

#include <functional>
#include <string_view>

namespace foreload {

enum class Severity { info, warning, error };

/// Receives one line at a time, from any thread but a sampler's.
using Log = std::function<void(Severity, std::string_view)>;

/// Logs to standard error, with the priority prefix that the journal reads if it is listening.
Log standard_error_log();

}  // namespace foreload
