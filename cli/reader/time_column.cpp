#include "cli/reader/time_column.hpp"

#include <algorithm>
#include <utility>

#include "cli/reader/quantity.hpp"
#include "core/text/error.hpp"
#include "core/text/strings.hpp"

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

/// The unit that a Unix time's size shows, and how many of that make a second.
std::pair<TimeUnit, double> unit_by_size(double number) {
  if (number >= 1e17) return {TimeUnit::nanoseconds, 1e9};
  if (number >= 1e14) return {TimeUnit::microseconds, 1e6};
  return number >= 1e11 ? std::pair(TimeUnit::milliseconds, 1e3)
                        : std::pair(TimeUnit::seconds, 1.0);
}

}  // namespace

bool is_recent_unix_time(double number) {
  const double seconds = number / unit_by_size(number).second;
  return seconds >= 6.3e8 && seconds < 4.1e9;  // from 1990 to 2099
}

bool spells_unix_time(std::string_view text) {
  return is_recent_unix_time(to_number<double>(text).value_or(0));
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
  if (unit_by_size(first).first != TimeUnit::seconds) return unit_by_size(first).first;
  if (unit == "ns") return TimeUnit::nanoseconds;
  if (unit == "us") return TimeUnit::microseconds;
  if (unit == "ms") return TimeUnit::milliseconds;

  // As seconds, a spreadsheet's days would be a trace some hours into 1970, sampled very fast.
  const double pace =
      std::abs(numbers.back() - first) / std::max(1.0, static_cast<double>(numbers.size() - 1));
  const bool like_days = lower.find("date") != std::string::npos || (pace > 0 && pace < 0.9);
  return first >= excel_epoch && first < excel_end && like_days ? TimeUnit::excel
                                                                : TimeUnit::seconds;
}

void refuse_as_time(std::string_view cell) {
  throw Error("{} is not a time; write one like 2024-01-31 12:00:00, or Unix seconds", quote(cell));
}

TimeColumn::TimeColumn(std::optional<TimeUnit> unit, const ReadOptions& options, Remarks& remarks,
                       DateOrderOf date_order)
    : unit_(unit == TimeUnit::by_size && options.time_unit ? options.time_unit : unit),
      year_(options.year),
      year_is_given_(options.year.has_value()),
      zone_(options.timezone),
      remarks_(&remarks),
      date_order_(std::move(date_order)) {}

void TimeColumn::set_year(int year, int month) {
  if (year_is_given_) return;
  year_ = year;
  previous_month_ = month;
}

void TimeColumn::set_header_zone(std::string_view zone) {
  if (zone == header_zone_) return;
  header_zone_ = zone;
  header_zone_is_new_ = true;
}

std::optional<double> TimeColumn::read(std::string_view cell) {
  if (const auto time = unit_ ? from_number(cell, *unit_) : std::nullopt)
    return follow(*time, cell);
  const auto stamp = unit_ == TimeUnit::months ? parse_month(cell) : parse_stamp(cell);
  return stamp ? std::optional(read(*stamp, cell)) : std::nullopt;
}

double TimeColumn::require(std::string_view cell) {
  const auto time = read(cell);
  if (!time) refuse_as_time(cell);
  return *time;
}

double TimeColumn::read(const Stamp& stamp, std::string_view written) {
  return follow(from_stamp(stamp, written), written);
}

double TimeColumn::follow(double time, std::string_view cell) {
  if (std::abs(time) > latest_time)
    throw Error("{} is not a possible time; give its --time-unit", quote(cell));
  if (previous_ && time != previous_) pace_ = time - *previous_;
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
  if (unit == TimeUnit::by_size) {
    if (!is_recent_unix_time(number) && parse_stamp(cell)) return std::nullopt;
    // No tool has counted from 1970 for under a day, so a spreadsheet has saved these again.
    unit =
        number >= excel_epoch && number < excel_end ? TimeUnit::excel : unit_by_size(number).first;
  }
  switch (unit) {
    case TimeUnit::seconds: return number;
    case TimeUnit::milliseconds: return number / 1e3;
    case TimeUnit::microseconds: return number / 1e6;
    case TimeUnit::nanoseconds: return std::round(number / 1e3) / 1e6;
    case TimeUnit::months:
    case TimeUnit::by_size: return std::nullopt;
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

  auto day = calendar_day(*stamp.date, stamp.order ? *stamp.order : date_order_(stamp));
  if (!day) throw Error("{} is no date in the given --date-order", quote(cell));
  if (day->year == Stamp::no_year) {
    if (!year_) throw Error("{} has no year; give the first row's with --year", quote(cell));
    const int months_on = day->month - std::exchange(previous_month_, day->month);
    if (months_on != day->month && std::abs(months_on) > 6) *year_ += months_on < 0 ? 1 : -1;
    day->year = *year_;
  }

  const cctz::civil_second local(day->year, day->month, day->day, 0, 0,
                                 stamp.second_of_day.value_or(0));
  if (const auto offset = stamp.utc_offset ? stamp.utc_offset : offset_by_header(local))
    return static_cast<double>(local - unix_epoch - *offset) + stamp.fraction;
  const double time = from_local(local, cell);
  if (!stamp.unclear_zone.empty() && !zone_.answers_to(stamp.unclear_zone, time)) {
    throw Error("the zone {} is unknown or has several meanings; name it with --timezone",
                quote(stamp.unclear_zone));
  }
  return time + stamp.fraction;
}

// Where the header names the zone that is in force anyway, that zone also knows when summer ends.
std::optional<int> TimeColumn::offset_by_header(cctz::civil_second local) {
  if (!std::exchange(header_zone_is_new_, false)) return header_offset_;
  header_offset_.reset();
  if (header_zone_.empty() ||
      zone_.answers_to(header_zone_, static_cast<double>(local - unix_epoch)))
    return std::nullopt;
  header_offset_ = parse_stamp("00:00" + header_zone_).value_or(Stamp{}).utc_offset;
  if (!header_offset_) {
    remarks_->warn(fmt::format(
        "the zone {} is unknown or has several meanings; taking times to be in {} (change that "
        "with --timezone)",
        quote(header_zone_), zone_.name()));
  } else if (remarks_->zone.empty()) {
    remarks_->zone = header_zone_;
  }
  return header_offset_;
}

double TimeColumn::from_local(cctz::civil_second local, std::string_view cell) {
  if (remarks_->zone.empty()) remarks_->zone = zone_.name();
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
