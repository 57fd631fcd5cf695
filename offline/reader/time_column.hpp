#pragma once

#include <cmath>
#include <functional>
#include <optional>
#include <span>
#include <string_view>

#include "offline/reader/options.hpp"
#include "text/stamp.hpp"
#include "text/zone.hpp"

namespace foreload {

/// Whether a number is a time between 1990 and 2100, in seconds or a finer unit.
bool is_recent_unix_time(double number);

/// The unit of a column of numeric times; empty if they are dates, as 20240102 is.
std::optional<TimeUnit> find_time_unit(std::string_view name, std::span<const double> numbers);

/// Turns the cells of a time column, top to bottom, into Unix seconds.
///
/// Where a cell could mean several times (the hour that repeats in autumn, a date with no year, a
/// time with no date), the one that best continues the rows above it is meant.
class TimeColumn {
 public:
  /// `date_order` is asked only if a date leaves it open. Throws Error for an unknown zone.
  TimeColumn(std::optional<TimeUnit> unit, std::optional<int> year,
             const std::optional<std::string>& timezone, std::function<DateOrder()> date_order);

  /// Empty if the cell is no time at all. Throws Error if it is one that cannot be placed.
  std::optional<double> read(std::string_view cell);

  /// For a column of ends: the time from `start` to the first that the cell could mean after it.
  std::optional<double> read_since(double start, std::string_view cell);

 private:
  std::optional<double> from_number(std::string_view cell, TimeUnit unit);
  double from_stamp(const Stamp& stamp, std::string_view cell);
  [[nodiscard]] double from_local(cctz::civil_second local, std::string_view cell) const;
  [[nodiscard]] double expected() const { return previous_.value_or(-HUGE_VAL) + pace_; }

  std::optional<TimeUnit> unit_;
  std::optional<int> year_;
  Zone zone_;
  std::function<DateOrder()> date_order_;

  std::optional<double> previous_;
  double pace_ = 0;  ///< the last change of time
  int previous_month_ = 0;
};

}  // namespace foreload
