#pragma once

#include <cstdint>
#include <optional>
#include <string_view>
#include <utility>

namespace foreload {

enum class Dimension : std::uint8_t { none, percent, bytes, bits, time };

/// A number as people and tools write it, in base units: `3 MiB` is in bytes and `250 ms` in
/// seconds. A percentage stays as it is written, so `12.5%` is 12.5.
///
/// `1,234` and `1.234` each have two readings. Other numbers have one, or two that are equal.
struct Quantity {
  std::optional<double> with_point;  ///< read with `.` as the decimal mark
  std::optional<double> with_comma;
  Dimension dimension = Dimension::none;

  [[nodiscard]] bool ambiguous() const {
    return with_point && with_comma && with_point != with_comma;
  }

  /// The only reading, or else the one with a decimal point.
  [[nodiscard]] double value() const { return with_point.value_or(with_comma.value_or(0)); }
};

std::optional<Quantity> parse_quantity(std::string_view text);

/// The two halves of a cell such as `52.6MiB / 60MiB` or `-- / --`.
std::optional<std::pair<std::string_view, std::string_view>> split_pair(std::string_view cell);

/// Whether the second half of this column's pairs is a limit. If not, it is what went out.
bool pairs_have_limits(std::string_view column);

/// The cores in `250m`, if the column is of CPU. Elsewhere `m` could be minutes or mega.
std::optional<double> parse_millicores(std::string_view cell, std::string_view column);

/// Whether the word can follow a number as its unit.
bool is_unit(std::string_view word);

/// Whether a cell says that there is no value: empty, `NaN`, `null`, `N/A` and their like.
bool is_gap(std::string_view cell);

/// The text in UTF-8, with typographic spaces and signs replaced by ASCII's.
std::string plain_text(std::string_view text);

}  // namespace foreload
