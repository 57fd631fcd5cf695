#pragma once

#include <span>
#include <string_view>

namespace foreload {

/// Feeds any bytes to a group of parsers. They may refuse with an Error, and do nothing worse.
struct FuzzTarget {
  std::string_view name;  ///< also that of its folder under corpus/
  void (*run)(std::string_view bytes);
};

std::span<const FuzzTarget> fuzz_targets();

}  // namespace foreload
