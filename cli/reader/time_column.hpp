#pragma once

#include <cmath>
#include <functional>
#include <optional>
#include <span>
#include <string_view>

#include "cli/reader/options.hpp"
#include "cli/reader/remarks.hpp"
#include "core/text/stamp.hpp"
#include "core/text/zone.hpp"

namespace foreload {

/// Whether a number is a time between 1990 and 2100, in seconds or a finer unit.
bool is_recent_unix_time(double number);

/// Whether a text is just such a number.
bool spells_unix_time(std::string_view text);

/// The Error for a cell that should be a time.
[[noreturn]] void refuse_as_time(std::string_view cell);

/// The unit of a column of numeric times; empty if they are dates, as 20240102 is.
std::optional<TimeUnit> find_time_unit(std::string_view name, std::span<const double> numbers);

/// Turns the cells of a time column, top to bottom, into Unix seconds.
///
/// Where a cell could mean several times (the hour that repeats in autumn, a date with no year, a
/// time with no date), the one that best continues the rows above it is meant.
class TimeColumn {
 public:
  using DateOrderOf = std::function<DateOrder(const Stamp&)>;

  /// Without a unit, no cell is a count. `date_order` is asked only if a date leaves it open.
  /// Throws Error for an unknown zone.
  TimeColumn(std::optional<TimeUnit> unit, const ReadOptions& options, Remarks& remarks,
             DateOrderOf date_order);

  // What a title or a header says of the rows below it. The user's own word prevails.
  void set_year(int year, int month);
  void set_header_zone(std::string_view zone);  ///< such as `CET` or `-08:00`; empty for none

  /// Empty if the cell is no time at all. Throws Error if it is one that cannot be placed.
  std::optional<double> read(std::string_view cell);

  /// The same, but a cell that is no time is an Error.
  double require(std::string_view cell);

  /// Of a stamp that has been put together from several places.
  double read(const Stamp& stamp, std::string_view written);

  /// For a column of ends: the time from `start` to the first that the cell could mean after it.
  std::optional<double> read_since(double start, std::string_view cell);

 private:
  std::optional<double> from_number(std::string_view cell, TimeUnit unit);
  double from_stamp(const Stamp& stamp, std::string_view cell);
  double from_local(cctz::civil_second local, std::string_view cell);
  std::optional<int> offset_by_header(cctz::civil_second local);
  double follow(double time, std::string_view cell);
  [[nodiscard]] double expected() const { return previous_.value_or(-HUGE_VAL) + pace_; }

  std::optional<TimeUnit> unit_;
  std::optional<int> year_;
  bool year_is_given_;
  Zone zone_;
  Remarks* remarks_;
  DateOrderOf date_order_;

  std::string header_zone_;
  bool header_zone_is_new_ = false;
  std::optional<int> header_offset_;

  std::optional<double> previous_;
  double pace_ = 0;  ///< the last change of time
  int previous_month_ = 0;
};

}  // namespace foreload
