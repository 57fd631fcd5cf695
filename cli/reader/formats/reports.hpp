#pragma once

// What the reports that tools print to a terminal have in common.

#include "cli/reader/formats/parser.hpp"

namespace foreload {

/// Whether a word starts as a number does.
bool is_figure(std::string_view word);

/// The bytes in `1.5M`, counted in 1024s.
std::optional<double> binary_size(std::string_view cell);

/// Adds a cell that may be such a size.
void add_binary(Pass& pass, const Label& label, double time, std::string_view cell);

/// What scripts write around a date is taken off: `zzz ***`, brackets, a colon, a row of `=`.
std::string_view date_in(std::string_view text);

/// As `parse_stamp`, but it may start with any word: a label, or a weekday in any language.
std::optional<Stamp> parse_date_line(std::string_view text);

/// Whether a line holds the like of `12:00:00`, and so must not be passed over.
bool has_clock(std::string_view line);

/// Reads a line of `date`. Its zone is taken as a header's is.
double read_date_line(TimeColumn& clock, Stamp stamp, std::string_view written);

/// Whether reports of several hosts have been joined, so that series need their host's name.
/// `host_in` gives nothing for a line that names none.
bool names_several_hosts(Document& document,
                         const std::function<std::string_view(std::string_view line)>& host_in);

/// The times of reports that may each have a line with the date before them.
class ReportTimes {
 public:
  explicit ReportTimes(Document& document) : document_(document) {}

  /// Sets the time of the next report.
  void announce(double time) { announced_ = time; }

  /// As announced, or else a step after the last, and 0 for the first. Throws Error.
  double next();

 private:
  Document& document_;
  std::optional<double> announced_;
  double last_announced_ = 0;
  double steps_since_ = -1;
  bool began_unannounced_ = false;
};

/// Places times of day that start on a known date and run on through midnight.
class DayClock {
 public:
  DayClock(TimeColumn clock, const Stamp& date) : clock_(std::move(clock)), date_(date) {}

  /// Takes note of a time that belongs to no sample.
  void pass(const Stamp& time_of_day);

  /// Throws Error.
  double read(const Stamp& time_of_day, std::string_view written);

 private:
  TimeColumn clock_;
  Stamp date_;
  int previous_ = 0;
  int days_ = 0;
};

}  // namespace foreload
