#include "cli/reader/elapsed.hpp"

#include <algorithm>
#include <cmath>

#include "core/text/strings.hpp"

namespace foreload {
namespace {

constexpr std::size_t max_elapsed_length = 64;

std::optional<double> in_seconds(double count, std::string_view unit) {
  if (is_one_of(unit, {"ns", "nanos", "nanoseconds"})) return count / 1e9;
  if (is_one_of(unit, {"us", "usec", "micros", "microseconds"})) return count / 1e6;
  if (is_one_of(unit, {"ms", "msec", "millis", "milliseconds"})) return count / 1000;
  if (is_one_of(unit, {"s", "sec", "secs", "second", "seconds"})) return count;
  if (is_one_of(unit, {"m", "min", "mins", "minute", "minutes"})) return count * 60;
  if (is_one_of(unit, {"h", "hr", "hrs", "hour", "hours"})) return count * 3600;
  if (is_one_of(unit, {"d", "day", "days", "dt", "-"})) return count * 86400;
  return std::nullopt;
}

std::optional<double> take_number(std::string_view& text) {
  std::string digits(take_while(text, [](char c) { return is_digit(c) || c == '.' || c == ','; }));
  std::ranges::replace(digits, ',', '.');
  return to_number<double>(digits);
}

/// All of `:MM:SS` or `:SS`, which follow `first`.
std::optional<double> rest_of_clock(double first, std::string_view text) {
  for (int part = 0; part < 2 && text.starts_with(':'); ++part) {
    text.remove_prefix(1);
    const auto number = take_number(text);
    if (!number || *number >= 60) return std::nullopt;
    first = 60 * first + *number;
  }
  return text.empty() ? std::optional(first) : std::nullopt;
}

}  // namespace

std::optional<double> parse_elapsed(std::string_view text) {
  text = trim(text);
  if (text.size() > max_elapsed_length) return std::nullopt;
  if (text.starts_with('P')) text.remove_prefix(text.starts_with("PT") ? 2 : 1);
  double sum = 0;
  do {
    const auto count = take_number(text);
    if (!count) return std::nullopt;
    if (text.starts_with(':')) {
      const auto clock = rest_of_clock(*count, text);
      return clock ? std::optional(sum + *clock) : std::nullopt;
    }
    take_while(text, is_space);
    const auto unit = take_while(text, [](char c) { return is_letter(c) || c == '-'; });
    const auto part = in_seconds(*count, unit);
    if (!part || (unit == "-" && (sum > 0 || text.find(':') > 2))) return std::nullopt;
    sum += *part;
    take_while(text, [](char c) { return is_space(c) || c == ','; });
  } while (!text.empty());
  return sum;
}

double scaled_duration(double count, double seconds_per_unit) {
  return seconds_per_unit < 1 ? count / std::round(1 / seconds_per_unit) : count * seconds_per_unit;
}

}  // namespace foreload
