#pragma once

// The tables that say what a node's load is made of. They name signals, so they are read after
// the keys that decide which signals exist.

#include "config/config.hpp"
#include "config/setting.hpp"

namespace foreload {

void read_capacities(const Setting& table, Config& config);
void read_dispatch(const Setting& table, Config& config);

}  // namespace foreload
