#pragma once

// The tables that guard the HTTP port. They name files, relative to the config file's `folder`.

#include "config/config.hpp"
#include "config/setting.hpp"

namespace foreload {

void read_tls(const Setting& table, const std::filesystem::path& folder, Config& config);

/// Also reads the secrets, which live in files of their own since a config is seldom private.
void read_auth(const Setting& table, const std::filesystem::path& folder, Config& config);

}  // namespace foreload
