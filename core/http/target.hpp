#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

namespace foreload {

/// A request's path and its decoded query.
struct Target {
  explicit Target(std::string_view text);

  [[nodiscard]] std::optional<std::string_view> find(std::string_view parameter) const {
    const auto found = query.find(parameter);
    return found == query.end() ? std::nullopt : std::optional<std::string_view>(found->second);
  }

  /// Throws Error for any other parameter.
  void allow_only(std::initializer_list<std::string_view> parameters) const;

  std::string_view path;
  std::map<std::string, std::string, std::less<>> query;
};

}  // namespace foreload
