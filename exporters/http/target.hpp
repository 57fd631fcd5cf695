#pragma once

#include <map>
#include <string>
#include <string_view>

namespace foreload {

/// A request's path and its decoded query.
struct Target {
  explicit Target(std::string_view text);

  std::string_view path;
  std::map<std::string, std::string, std::less<>> query;
};

}  // namespace foreload
