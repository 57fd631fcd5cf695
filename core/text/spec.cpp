#include "core/text/spec.hpp"

#include <algorithm>

#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {

Spec::Spec(std::string_view text) : name_(lowercase(trim(take_until(text, ':')))) {
  while (!text.empty()) {
    const std::string_view pair = take_until(text, ',');
    std::string_view value = pair;
    const std::string key = lowercase(trim(take_until(value, '=')));
    if (key.empty() || trim(value).empty()) {
      throw Error("{}: {} is not key=value", quote(name_), quote(pair));
    }
    if (find(key) != nullptr) throw Error("{}: {} is given twice", quote(name_), quote(key));
    parameters_.push_back({key, lowercase(trim(value))});
  }
}

std::optional<std::string> Spec::text(std::string_view key) {
  known_keys_.push_back(key);
  const Parameter* const parameter = find(key);
  return parameter != nullptr ? std::optional(parameter->value) : std::nullopt;
}

std::optional<std::size_t> Spec::count(std::string_view key, std::size_t least, std::size_t most) {
  const auto written = text(key);
  if (!written) return std::nullopt;
  const auto value = to_number<std::size_t>(*written);
  if (!value || *value < least || *value > most) {
    reject(key, fmt::format("a whole number from {} to {}", least, most));
  }
  return value;
}

std::optional<double> Spec::number(std::string_view key, double least, double most) {
  const auto written = text(key);
  if (!written) return std::nullopt;
  const auto value = to_number<double>(*written);
  if (!value || !(*value >= least && *value <= most)) {
    reject(key, fmt::format("a number from {} to {}", least, most));
  }
  return value;
}

void Spec::reject_unknown_keys() const {
  for (const auto& [key, value] : parameters_) {
    if (std::ranges::find(known_keys_, key) != known_keys_.end()) continue;
    if (known_keys_.empty()) throw Error("{} takes no parameters; remove {}", name_, quote(key));
    throw Error("{} has no parameter {}; {}", name_, quote(key), suggest(key, known_keys_));
  }
}

void Spec::reject(std::string_view key, std::string_view expected) const {
  const Parameter* const given = find(key);
  throw Error("{}: {} must be {}{}", name_, key, expected,
              given != nullptr ? ", not " + quote(given->value) : "");
}

const Spec::Parameter* Spec::find(std::string_view key) const {
  const auto found = std::ranges::find(parameters_, key, &Parameter::key);
  return found == parameters_.end() ? nullptr : &*found;
}

}  // namespace foreload
