#pragma once

// The tables that name other servers: those to probe, and the Prometheus to query.

#include "config/config.hpp"
#include "config/setting.hpp"

namespace foreload {

// A relative path starts from `folder`.
void read_probes(const Setting& table, const std::filesystem::path& folder, Config& config);
void read_prometheus(const Setting& table, const std::filesystem::path& folder, Config& config);
void read_queries(const Setting& table, Config& config);

}  // namespace foreload
