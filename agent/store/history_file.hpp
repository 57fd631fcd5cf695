#pragma once

// The one file that the agent keeps: its format, and what is done with one that cannot be used.

#include <filesystem>

#include "agent/store/database.hpp"

namespace foreload {

constexpr std::string_view history_file_name = "history.db";

/// Makes the file if there is none. Throws Damaged if it is unsound or not ours, and Error if it
/// cannot be written or is from a newer version. In every such case it is left as it was.
Database open_to_write(const std::filesystem::path& file);

/// An agent may be writing it meanwhile. Throws likewise.
Database open_to_read(const std::filesystem::path& file);

/// Renames the file, with its log, to a name that is free. Returns that. Throws Error.
std::filesystem::path set_aside(const std::filesystem::path& file);

}  // namespace foreload
