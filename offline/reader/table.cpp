#include "offline/reader/table.hpp"

#include "text/error.hpp"
#include "text/strings.hpp"

namespace foreload {

std::size_t find_column(std::span<const std::string> names, std::string_view wanted,
                        std::string_view flag) {
  const auto only = [&](auto matches) -> std::optional<std::size_t> {
    std::vector<std::string_view> found;
    std::size_t place = 0;
    for (std::size_t i = 0; i < names.size(); ++i) {
      if (!matches(names[i])) continue;
      found.emplace_back(names[i]);
      place = i;
    }
    if (found.size() > 1) throw Error("{} {} could be {}", flag, quote(wanted), list_of(found));
    return found.empty() ? std::nullopt : std::optional(place);
  };

  if (const auto exact = only([&](const auto& name) { return name == wanted; })) return *exact;
  const std::wstring lower = case_folded(trim(wanted));
  if (const auto alike = only([&](const auto& name) { return case_folded(name) == lower; }))
    return *alike;
  if (const auto number = to_number<std::size_t>(wanted)) {
    if (const auto unnamed =
            only([&](const auto& name) { return name == fmt::format("column {}", *number); }))
      return *unnamed;
    if (*number >= 1 && *number <= names.size()) return *number - 1;
  } else if (const auto part = only([&](const auto& name) {
               return case_folded(name).find(lower) != std::string::npos;
             })) {
    return *part;
  }
  const std::vector<std::string_view> known(names.begin(), names.end());
  throw Error("{} {} is not in the file; {}", flag, quote(wanted), suggest(wanted, known));
}

}  // namespace foreload
