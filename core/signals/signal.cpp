#include "core/signals/signal.hpp"

#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {

Unit parse_unit(std::string_view name) {
  std::vector<std::string_view> names;
  for (const Unit unit :
       {Unit::value, Unit::ratio, Unit::seconds, Unit::bytes, Unit::bytes_per_second}) {
    if (name == name_of(unit)) return unit;
    names.push_back(name_of(unit));
  }
  throw Error("unknown unit {}; choose {}", quote(name), list_of(names));
}

bool Signal::has_id(std::string_view id) const {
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
