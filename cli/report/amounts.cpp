#include "cli/report/amounts.hpp"

#include <fmt/core.h>

#include <array>
#include <cmath>

#include "cli/report/table.hpp"
#include "core/text/duration.hpp"

namespace foreload {

std::string amount_of(double number, const SeriesUnit& unit) {
  if (!std::isfinite(number)) return "-";
  number *= unit.size;
  if (unit.dimension == Dimension::percent) return rounded(number) + '%';
  if (unit.dimension == Dimension::time) return rounded(number) + " s";
  // Links are sold in bits.
  const bool in_bits = unit.dimension == Dimension::bits || (unit.is_data() && unit.per_second);
  const bool in_bytes = unit.is_data() && !in_bits;
  if (in_bits && unit.dimension == Dimension::bytes) number *= 8;
  const double base = in_bytes ? 1024 : 1000;
  constexpr std::array prefixes{"", "k", "M", "G", "T", "P"};
  constexpr std::array binary_prefixes{"", "Ki", "Mi", "Gi", "Ti", "Pi"};
  std::size_t power = 0;
  for (; std::abs(number) >= (power > 0 || unit.is_data() ? base : 1e4) &&
         power + 1 < prefixes.size();
       ++power)
    number /= base;
  return std::string(trim(fmt::format("{} {}{}{}", rounded(number),
                                      (in_bytes ? binary_prefixes : prefixes).at(power),
                                      in_bytes  ? "B"
                                      : in_bits ? "bit"
                                                : unit.word,
                                      unit.per_second ? "/s" : "")));
}

std::string rough_span(double seconds) {
  const double unit = seconds >= 86400 ? 3600 : seconds >= 3600 ? 60 : 1;
  const double whole = std::round(seconds / unit) * unit;
  const auto days = static_cast<long>(whole / 86400);
  if (days == 0) return format_step(Seconds(whole));
  const auto hours = static_cast<long>(whole / 3600) % 24;
  return hours == 0 ? fmt::format("{}d", days) : fmt::format("{}d{}h", days, hours);
}

}  // namespace foreload
