#include "core/signals/signal.hpp"

#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {

Unit parse_unit(std::string_view name) {
  std::vector<std::string_view> names;
  for (const Unit unit : all_units) {
    if (name == name_of(unit)) return unit;
    names.push_back(name_of(unit));
  }
  throw Error("unknown unit {}; choose {}", quote(name), list_of(names));
}

std::optional<std::string_view> find_label(const Labels& labels, std::string_view name) {
  for (const auto& label : labels) {
    if (label.first == name) return label.second;
  }
  return std::nullopt;
}

bool Signal::has_id(std::string_view id) const {
  if (id.ends_with("\"}") && id.starts_with(name) && id == selector()) return true;
  return take_until(id, ':') == name && (labels.empty() ? id.empty() : id == labels.front().second);
}

std::string Signal::selector() const {
  std::string text = name;
  for (const auto& label : labels) {
    text += fmt::format("{}{}=\"", &label == &labels.front() ? '{' : ',', label.first);
    for (const char c : label.second) {
      if (c == '"' || c == '\\' || c == '\n') text += '\\';
      text += c == '\n' ? 'n' : c;
    }
    text += &label == &labels.back() ? "\"}" : "\"";
  }
  return text;
}

}  // namespace foreload
