#include "cli/reader/cell_style.hpp"

#include <cctz/civil_time.h>
#include <fmt/core.h>

#include <cmath>

#include "core/text/strings.hpp"

namespace foreload {

CellStyle built_in_style(unsigned format) {
  const auto within = [&](unsigned first, unsigned last) {
    return format >= first && format <= last;
  };
  if (within(9, 10)) return CellStyle::percent;
  if (within(45, 47)) return CellStyle::elapsed;
  return within(14, 22) || within(27, 36) || within(50, 58) ? CellStyle::date : CellStyle::number;
}

CellStyle custom_style(std::string_view format) {
  while (!format.empty()) {
    const char next = format.front();
    format.remove_prefix(1);
    if (next == '"') take_until(format, '"');
    if ((next == '\\' || next == '_' || next == '*') && !format.empty()) format.remove_prefix(1);
    if (next == '[' && is_one_of(take_until(format, ']'), {"h", "hh", "m", "mm", "s", "ss"}))
      return CellStyle::elapsed;
    if (next == '%') return CellStyle::percent;
    if (is_one_of({&next, 1}, {"y", "m", "d", "h", "s"})) return CellStyle::date;
  }
  return CellStyle::number;
}

std::string styled(std::string_view number, CellStyle style, bool from_1904) {
  constexpr double days_to_year_10000 = 2'958'466;
  const double value = to_number<double>(number).value_or(NAN);
  if (style == CellStyle::percent && std::isfinite(value))
    return fmt::format("{:.15g}%", 100 * value);
  if (style == CellStyle::number || !(value >= 0 && value < days_to_year_10000))
    return std::string(number);

  const auto [seconds, milliseconds] = std::lldiv(std::llround(value * 86'400'000), 1000);
  const std::string after_hours =
      fmt::format("{:02}:{:02}{}", seconds / 60 % 60, seconds % 60,
                  milliseconds == 0 ? "" : fmt::format(".{:03}", milliseconds));
  if (style == CellStyle::elapsed || value < 1)
    return fmt::format("{:02}:{}", seconds / 3600, after_hours);

  const cctz::civil_second time =
      (from_1904 ? cctz::civil_second(1904, 1, 1) : cctz::civil_second(1899, 12, 30)) + seconds;
  const std::string day = fmt::format("{}-{:02}-{:02}", time.year(), time.month(), time.day());
  // A date alone stays alone, since the time of day may be in the next column.
  return seconds % 86'400 == 0 && milliseconds == 0
             ? day
             : fmt::format("{} {:02}:{}", day, time.hour(), after_hours);
}

}  // namespace foreload
