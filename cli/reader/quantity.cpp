#include "cli/reader/quantity.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <string>

#include "cli/reader/elapsed.hpp"
#include "core/text/encoding.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

constexpr std::size_t max_quantity_length = 400;

/// A unit is `multiple / divisor` base units. Dividing keeps `250 ms` exactly 0.25.
struct Scale {
  double multiple = 1;
  double divisor = 1;
  Dimension dimension = Dimension::none;
};

std::optional<Scale> time_scale(std::string_view unit) {
  const auto seconds = [](double multiple, double divisor) {
    return Scale{multiple, divisor, Dimension::time};
  };
  if (is_one_of(unit, {"ns"})) return seconds(1, 1e9);
  if (is_one_of(unit, {"us", "µs", "μs"})) return seconds(1, 1e6);
  if (is_one_of(unit, {"ms", "msec"})) return seconds(1, 1e3);
  if (is_one_of(unit, {"s", "sec", "secs", "seconds"})) return seconds(1, 1);
  if (is_one_of(unit, {"min", "mins", "minutes"})) return seconds(60, 1);
  if (is_one_of(unit, {"h", "hour", "hours"})) return seconds(3600, 1);
  if (is_one_of(unit, {"d", "day", "days"})) return seconds(86400, 1);
  return std::nullopt;
}

/// What is left of a unit once its prefix is gone.
std::optional<Dimension> dimension_of(std::string_view unit, bool binary_prefix) {
  if (unit.ends_with("/s") || unit.ends_with("/S")) unit.remove_suffix(2);
  if (unit == "B" || unit == "Bps" || is_one_of(unit, {"byte", "bytes"})) return Dimension::bytes;
  if ((unit == "b" || unit.empty()) && binary_prefix)
    return Dimension::bytes;  // "mib", and Kubernetes' "Mi"
  if (is_one_of(unit, {"b", "bit", "bits", "bps"})) return Dimension::bits;
  if (is_one_of(unit, {"", "req", "reqps", "rps", "ops", "iops", "io", "p", "pps", "c", "cores"})) {
    return Dimension::none;
  }
  return std::nullopt;
}

std::optional<Scale> scale_of(std::string_view unit) {
  if (unit == "%") return Scale{.dimension = Dimension::percent};
  if (const auto time = time_scale(unit)) return time;
  if (const auto dimension = dimension_of(unit, false)) return Scale{.dimension = *dimension};
  if (unit == "m") return std::nullopt;  // milli, minutes or mega

  // Grafana's "short" unit writes thousands as K, Mil and Bil.
  if (unit == "Mil") return Scale{1e6};
  if (unit == "Bil") return Scale{1e9};
  const auto prefix = std::string_view("kmgtp").find(lowercase(unit.substr(0, 1)));
  if (prefix == std::string_view::npos) return std::nullopt;
  const bool binary = is_one_of(unit.substr(1, 1), {"i"}) && !is_one_of(unit.substr(2, 1), {"o"});
  const auto dimension = dimension_of(trim(unit.substr(binary ? 2 : 1)), binary);
  if (!dimension) return std::nullopt;
  return Scale{std::pow(binary ? 1024 : 1000, static_cast<double>(prefix + 1)), 1, *dimension};
}

/// Reads digits with this decimal mark. Any other mark must part them into groups of three.
std::optional<double> read_with(char mark, std::string_view digits, std::string_view exponent) {
  std::string_view fraction = digits;
  std::string_view whole = take_until(fraction, mark);
  std::string plain(take_while(whole, is_digit));
  if (!whole.empty() &&
      (plain.empty() || plain.size() > 3 || plain[0] == '0' || !exponent.empty())) {
    return std::nullopt;
  }
  for (const char grouping = whole.empty() ? ' ' : whole[0]; !whole.empty();) {
    if (whole[0] != grouping) return std::nullopt;
    whole.remove_prefix(1);
    const std::string_view group = take_while(whole, is_digit);
    if (group.size() != 3) return std::nullopt;
    plain += group;
  }
  return to_number<double>(plain.append(".").append(fraction).append(exponent));
}

std::optional<Quantity> parse_in_full(std::string_view text) {
  const std::string plain = plain_text(text);
  text = trim(plain);
  if (text.starts_with('\'')) text.remove_prefix(1);  // a spreadsheet's "this is text"
  const double sign = text.starts_with('-') ? -1 : 1;
  if (text.starts_with('-') || text.starts_with('+')) text.remove_prefix(1);

  const std::string_view digits = trim(take_while(
      text, [](char c) { return is_digit(c) || c == '.' || c == ',' || c == ' ' || c == '\''; }));
  std::string_view exponent;
  if (text.starts_with('e') || text.starts_with('E')) {
    exponent = text.substr(0, text.find_first_not_of("+-0123456789", 1));
    text.remove_prefix(exponent.size());
  }
  const auto scale = scale_of(trim(text));
  if (!scale || digits.ends_with(',')) return std::nullopt;

  const auto reading = [&](char mark) -> std::optional<double> {
    const auto number = read_with(mark, digits, exponent);
    if (!number) return std::nullopt;
    return sign * *number * scale->multiple / scale->divisor;
  };
  const Quantity quantity{reading('.'), reading(','), scale->dimension};
  return quantity.with_point || quantity.with_comma ? std::optional(quantity) : std::nullopt;
}

/// Most times and counts are such, and a double holds them exactly.
std::optional<double> short_whole_number(std::string_view text) {
  if (text.empty() || text.size() > 15) return std::nullopt;
  std::int64_t number = 0;
  for (const char c : text) {
    if (!is_digit(c)) return std::nullopt;
    number = 10 * number + (c - '0');
  }
  return static_cast<double>(number);
}

}  // namespace

std::string plain_text(std::string_view text) {
  constexpr auto replacements = std::to_array<std::array<std::string_view, 2>>(
      {{"\u00A0", " "}, {"\u202F", " "}, {"\u2009", " "}, {"\u2212", "-"}, {"\u2019", "'"}});
  std::string plain = to_utf8(text);
  for (const auto& [from, to] : replacements) {
    for (auto at = plain.find(from); at != std::string::npos; at = plain.find(from, at)) {
      plain.replace(at, from.size(), to);
    }
  }
  return plain;
}

std::optional<Quantity> parse_quantity(std::string_view text) {
  if (text.size() > max_quantity_length) return std::nullopt;
  if (const auto whole = short_whole_number(text)) return Quantity{whole, whole};
  const auto number = to_number<double>(text);
  if (!number) {
    if (const auto quantity = parse_in_full(text)) return quantity;
    // Several units together, as in 1m30s, settle that m is minutes.
    const bool compound = !text.ends_with('m') || text.find_first_of("hd") != text.npos;
    const auto seconds =
        compound && text.find_first_of(":M") == text.npos ? parse_elapsed(text) : std::nullopt;
    return seconds ? std::optional(Quantity{seconds, seconds, Dimension::time}) : std::nullopt;
  }
  if (!std::isfinite(*number)) return std::nullopt;

  // Nearly every cell is a plain number, which needs no more than a look at its point.
  const auto point = text.find('.');
  if (point == std::string_view::npos) return Quantity{number, number};
  const double size = std::abs(*number);
  const bool may_be_thousands = text.size() == point + 4 && size >= 1 && size < 1000 &&
                                std::ranges::all_of(text.substr(point + 1), is_digit);
  return Quantity{number,
                  may_be_thousands ? std::optional(std::round(*number * 1000)) : std::nullopt};
}

std::optional<std::pair<std::string_view, std::string_view>> split_pair(std::string_view cell) {
  const std::size_t slash = cell.find(" / ");
  if (slash == std::string_view::npos) return std::nullopt;
  const std::pair halves(trim(cell.substr(0, slash)), trim(cell.substr(slash + 3)));
  const auto is_half = [](std::string_view half) { return half == "--" || parse_quantity(half); };
  return is_half(halves.first) && is_half(halves.second) ? std::optional(halves) : std::nullopt;
}

bool pairs_have_limits(std::string_view column) {
  return !column.ends_with("IO") && !lowercase(column).ends_with("i/o") &&
         !lowercase(column).ends_with("_io") && !is_one_of(column, {"netio", "blockio"});
}

std::optional<double> parse_millicores(std::string_view cell, std::string_view column) {
  const auto count =
      cell.ends_with('m') ? to_number<double>(cell.substr(0, cell.size() - 1)) : std::nullopt;
  if (!count || !std::isfinite(*count)) return std::nullopt;
  const std::string name = lowercase(column);
  const bool is_cpu = (name.find("cpu") != name.npos || name.find("cores") != name.npos) &&
                      name.find("time") == name.npos;
  return is_cpu ? std::optional(*count / 1000) : std::nullopt;
}

bool is_unit(std::string_view word) {
  return !word.empty() && !is_digit(word[0]) && scale_of(word).has_value();
}

bool is_gap(std::string_view cell) {
  return is_one_of(
      cell, {"",     "nan",  "-nan",     "null",      "na",      "n/a",     "#n/a",      "none",
             "nil",  "-",    "--",       "–",         "—",       "?",       "undefined", "inf",
             "+inf", "-inf", "infinity", "-infinity", "#div/0!", "unknown", "\\n"});
}

}  // namespace foreload
