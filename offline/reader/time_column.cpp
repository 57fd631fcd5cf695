#include "offline/reader/time_column.hpp"

#include <algorithm>
#include <utility>

#include "offline/reader/quantity.hpp"
#include "text/error.hpp"
#include "text/strings.hpp"

namespace foreload {
namespace {

constexpr double seconds_per_day = 86400;
constexpr double latest_time = 1e12;

// Spreadsheets count days from the end of 1899. These are 1970 and 2100.
constexpr double excel_epoch = 25569;
constexpr double excel_end = 73051;

constexpr cctz::civil_second unix_epoch(1970, 1, 1, 0, 0, 0);

/// Of `time [ms]` or `time_ms`, the unit.
std::string_view last_word(std::string_view name) {
  std::string_view word;
  while (take_while(name, std::not_fn(is_letter)), !name.empty())
    word = take_while(name, is_letter);
  return word;
}

}  // namespace

bool is_recent_unix_time(double number) {
  return std::ranges::any_of(std::array{1.0, 1e3, 1e6, 1e9}, [&](double per_second) {
    return number >= 6.3e8 * per_second && number < 4.1e9 * per_second;
  });
}

std::optional<TimeUnit> find_time_unit(std::string_view name, std::span<const double> numbers) {
  if (numbers.empty()) return TimeUnit::seconds;
  const auto is_date = [](double number) {
    return parse_stamp(fmt::format("{}", number)).has_value();
  };
  if (std::ranges::all_of(numbers, is_date)) return std::nullopt;

  const double first = numbers.front();
  const std::string lower = lowercase(name);
  const std::string_view unit = last_word(lower);
  if (first >= 1e17 || unit == "ns") return TimeUnit::nanoseconds;
  if (first >= 1e14 || unit == "us") return TimeUnit::microseconds;
  if (first >= 1e11 || unit == "ms") return TimeUnit::milliseconds;

  // As seconds, a spreadsheet's days would be a trace some hours into 1970, sampled very fast.
  const double pace =
      std::abs(numbers.back() - first) / std::max(1.0, static_cast<double>(numbers.size() - 1));
  const bool like_days = lower.find("date") != std::string::npos || (pace > 0 && pace < 0.9);
  return first >= excel_epoch && first < excel_end && like_days ? TimeUnit::excel
                                                                : TimeUnit::seconds;
}

TimeColumn::TimeColumn(std::optional<TimeUnit> unit, std::optional<int> year,
                       const std::optional<std::string>& timezone,
                       std::function<DateOrder()> date_order)
    : unit_(unit), year_(year), zone_(timezone), date_order_(std::move(date_order)) {}

std::optional<double> TimeColumn::read(std::string_view cell) {
  auto time = unit_ ? from_number(cell, *unit_) : std::nullopt;
  if (!time) {
    const auto stamp = parse_stamp(cell);
    if (!stamp) return std::nullopt;
    time = from_stamp(*stamp, cell);
  }
  if (std::abs(*time) > latest_time) {
    throw Error("{} is not a possible time; give its --time-unit", quote(cell));
  }
  if (previous_ && time != previous_) pace_ = *time - *previous_;
  previous_ = time;
  return time;
}

std::optional<double> TimeColumn::read_since(double start, std::string_view cell) {
  const auto stamp = unit_ ? std::nullopt : parse_stamp(cell);
  if (stamp && !stamp->date) {
    // A start with no date has been counted from 1970.
    const double then =
        is_recent_unix_time(start) ? zone_.time_of_day(start) + std::fmod(start, 1) : start;
    const double change = stamp->second_of_day.value_or(0) + stamp->fraction - then;
    return change - seconds_per_day * std::floor(change / seconds_per_day);
  }
  constexpr double half_the_repeated_hour = 1800;
  previous_ = start;
  pace_ = half_the_repeated_hour;
  const auto end = read(cell);
  // A Unix time in a double is good to about a microsecond.
  return end ? std::optional(std::round((*end - start) * 1e6) / 1e6) : std::nullopt;
}

std::optional<double> TimeColumn::from_number(std::string_view cell, TimeUnit unit) {
  const auto quantity = parse_quantity(cell);
  if (!quantity) return std::nullopt;
  const double number = quantity->value();
  switch (unit) {
    case TimeUnit::seconds: return number;
    case TimeUnit::milliseconds: return number / 1e3;
    case TimeUnit::microseconds: return number / 1e6;
    case TimeUnit::nanoseconds: return std::round(number / 1e3) / 1e6;
    case TimeUnit::excel: break;
  }
  if (number < 0 || number > excel_end) return std::nullopt;
  return from_local(unix_epoch + std::llround((number - excel_epoch) * seconds_per_day), cell);
}

double TimeColumn::from_stamp(const Stamp& stamp, std::string_view cell) {
  if (!stamp.date) {
    const double time = stamp.second_of_day.value_or(0) + stamp.fraction;
    return previous_ ? time + seconds_per_day * std::round((expected() - time) / seconds_per_day)
                     : time;
  }

  auto day = calendar_day(*stamp.date, stamp.order ? *stamp.order : date_order_());
  if (!day) throw Error("{} is no date in the given --date-order", quote(cell));
  if (day->year == Stamp::no_year) {
    if (!year_) throw Error("{} has no year; give the first row's with --year", quote(cell));
    const int months_on = day->month - std::exchange(previous_month_, day->month);
    if (previous_ && std::abs(months_on) > 6) *year_ += months_on < 0 ? 1 : -1;
    day->year = *year_;
  }

  const cctz::civil_second local(day->year, day->month, day->day, 0, 0,
                                 stamp.second_of_day.value_or(0));
  if (stamp.utc_offset) {
    return static_cast<double>(local - unix_epoch - *stamp.utc_offset) + stamp.fraction;
  }
  const double time = from_local(local, cell);
  if (!stamp.unclear_zone.empty() && !zone_.answers_to(stamp.unclear_zone, time)) {
    throw Error("the zone {} is unknown or has several meanings; name it with --timezone",
                quote(stamp.unclear_zone));
  }
  return time + stamp.fraction;
}

double TimeColumn::from_local(cctz::civil_second local, std::string_view cell) const {
  const auto instants = zone_.instants_of(local);
  if (!instants) {
    throw Error(
        "{} never happened in this time zone, whose clocks went forward then; name the "
        "file's own with --timezone",
        quote(cell));
  }
  const auto [earlier, later] = *instants;
  return expected() > (earlier + later) / 2 ? later : earlier;
}

}  // namespace foreload
