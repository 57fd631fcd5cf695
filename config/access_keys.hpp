#pragma once

// The tables that guard the HTTP port. They name files, relative to the config file's `folder`.

#include "config/config.hpp"
#include "config/setting.hpp"

namespace foreload {

void read_tls(const Setting& table, const std::filesystem::path& folder, Config& config);

/// Also reads the secrets, which live in files of their own since a config is seldom private.
void read_auth(const Setting& table, const std::filesystem::path& folder, Config& config);

// Each is empty if the setting is. The file is opened now, so that its error can name this line.
std::filesystem::path readable_file(const Setting& value, const std::filesystem::path& folder);
std::string secret_in(const Setting& value, const std::filesystem::path& folder);

}  // namespace foreload
