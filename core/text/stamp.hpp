#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string_view>

namespace foreload {

enum class DateOrder : std::uint8_t { dmy, mdy, ymd };

/// A date and time as it is written, before anything that the text leaves open is decided.
struct Stamp {
  static constexpr int no_year = -1;

  /// In the order written, with the year last if there is none; absent for a bare time of day.
  std::optional<std::array<int, 3>> date;
  /// The order of those numbers, where the text shows it.
  std::optional<DateOrder> order;
  char date_separator = 0;

  std::optional<int> second_of_day;
  double fraction = 0;

  std::optional<int> utc_offset;  ///< in seconds
  std::string_view unclear_zone;  ///< an abbreviation that several zones share, such as CST
};

/// Reads ISO 8601 and everyday spellings: `2024-01-02T03:04:05.6+01:00`, `02.01.2024 03:04`,
/// `1/2/24 3:04 PM`, `Tue, 2 Jan 2024 03:04:05 GMT`, `02/Jan/2024:03:04:05 +0100`, `03:04:05`,
/// `2024010203`. A span, such as `1/2/24 3:00 PM - 4:00 PM`, is its start.
std::optional<Stamp> parse_stamp(std::string_view text);

/// The first day of a month that is written without a day: `2024-01`, `01/2024`, `202401`,
/// `2024M01`, `Jan 2024`, `janv. 2024`, `Jan-24`, `2024年1月`.
std::optional<Stamp> parse_month(std::string_view text);

struct CalendarDay {
  int year;  ///< may be Stamp::no_year
  int month;
  int day;
};

/// The day that a stamp's numbers give in this order, if there is such a day.
std::optional<CalendarDay> calendar_day(const std::array<int, 3>& date, DateOrder order);

}  // namespace foreload
