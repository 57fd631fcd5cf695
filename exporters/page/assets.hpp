#pragma once

#include <string_view>

namespace foreload {

/// A file of the live page or of a report, built into the program.
struct Asset {
  std::string_view path;  ///< `/page/` and the file's name
  std::string_view content_type;
  std::string_view text;
};

/// Null if there is none.
const Asset* find_asset(std::string_view path);

}  // namespace foreload
