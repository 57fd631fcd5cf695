#pragma once

#include <filesystem>
#include <string_view>

#include "config/config.hpp"

namespace foreload {

/// The defaults, changed by a TOML text in any common encoding.
/// Throws Error naming `file`, the line and the remedy.
Config parse_config(std::string_view bytes, std::string_view file, Config defaults = Config());

Config load_config(const std::filesystem::path& file);

}  // namespace foreload
