#pragma once

// The keys that choose models: at the top of the file, and again in each `[signals.NAME]`.

#include "config/config.hpp"
#include "config/setting.hpp"

namespace foreload {

/// The keys fill in `models`. The horizons can be checked only once the interval is known, so their
/// setting is kept in `horizons`.
std::vector<Setting::Key> model_keys(ModelSettings& models, std::optional<Setting>& horizons);

void read_signal_tables(const Setting& tables, Config& config);

}  // namespace foreload
