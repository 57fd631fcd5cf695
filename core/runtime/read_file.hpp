#pragma once

#include <filesystem>
#include <span>
#include <string>

#include "core/runtime/descriptor.hpp"

namespace foreload {

// Each throws Error, naming the file and the cause.

Descriptor open_file(const std::filesystem::path& path);

/// One read, resumed if a signal interrupts it. Returns the number of bytes; 0 is the end.
std::size_t read_some(const Descriptor& file, std::span<char> buffer, std::string_view name);

/// A whole file of at most `limit` bytes.
std::string read_file(const std::filesystem::path& path, std::size_t limit);

/// A token or a password: the one line of a small file.
std::string read_secret(const std::filesystem::path& path);

}  // namespace foreload
