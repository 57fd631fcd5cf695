#include "core/text/hours.hpp"

#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

std::optional<double> parse_clock(std::string_view text) {
  const auto hour = to_number<unsigned>(trim(take_until(text, ':')));
  const auto minute = text.empty() ? 0U : to_number<unsigned>(trim(text));
  if (!hour || !minute || *hour > 24 || *minute > (*hour < 24 ? 59 : 0)) return std::nullopt;
  return 3600 * *hour + 60 * *minute;
}

}  // namespace

Hours Hours::parse(std::string_view text) {
  std::string_view rest = text;
  const auto from = parse_clock(take_until(rest, '-'));
  const auto to = parse_clock(rest);
  if (!from || !to || from == to)
    throw Error("{} is not a span of hours; write one like 09:00-17:00 or 22-6", quote(text));
  return {*from, *to};
}

}  // namespace foreload
