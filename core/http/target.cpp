#include "core/http/target.hpp"

#include <algorithm>

#include "core/text/encoding.hpp"
#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

constexpr std::size_t max_parameters = 64;

std::string decode(std::string_view text) {
  std::string spaced(text);
  std::ranges::replace(spaced, '+', ' ');
  return percent_decoded(spaced);
}

}  // namespace

Target::Target(std::string_view text) : path(take_until(text, '?')) {
  while (!text.empty()) {
    std::string_view value = take_until(text, '&');
    const std::string_view key = take_until(value, '=');
    if (!key.empty()) query[decode(key)] = decode(value);
    if (query.size() > max_parameters)
      throw Error("the URL is over the limit of {} parameters", max_parameters);
  }
}

void Target::allow_only(std::initializer_list<std::string_view> parameters) const {
  for (const auto& given : query) {
    if (std::ranges::count(parameters, given.first) == 0)
      throw Error("unknown parameter {}; {}", quote(given.first), suggest(given.first, parameters));
  }
}

}  // namespace foreload
