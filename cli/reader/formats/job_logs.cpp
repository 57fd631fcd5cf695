#include "cli/reader/formats/job_logs.hpp"

#include "cli/reader/elapsed.hpp"
#include "cli/reader/run_status.hpp"

namespace foreload {

RunFields RunFields::as_asked(const ReadOptions& options) const {
  RunFields asked = *this;
  asked.seconds_per_unit = options.duration_unit.value_or(seconds_per_unit);
  if (options.time_column) asked.start = {field_name(*options.time_column)};
  // Whoever names the time, and is not after runs, wants the log as a plain table.
  if (options.time_column && !options.runs) asked.start = {};
  if (options.time_column && std::ranges::count(start, field_name(*options.time_column)) == 0)
    asked.end = {};
  if (options.runs && options.column) {
    const std::string name = field_name(*options.column);
    const bool is_end = std::ranges::count(end, name) > 0;
    asked.duration = is_end ? FieldNames() : FieldNames{name};
    asked.end = is_end ? FieldNames{name} : FieldNames();
  }
  return asked;
}

void RunReader::add(const Label& job, const Record& record, bool succeeded) {
  if (!record.has_any(fields_.start)) {  // it started as long before its end as it took
    const std::string_view ended = record.first_of(fields_.end);
    const double seconds = seconds_of(record, 0);
    if (std::isnan(seconds)) return;
    return pass_.add(job, ends_.require(ended) - seconds, succeeded ? seconds : NAN,
                     Dimension::time);
  }
  const std::string_view started = record.first_of(fields_.start);
  if (is_gap(started) || started.starts_with("0001-01-01")) return;  // Go's time of nothing
  const double start = starts_.require(started);
  pass_.add(job, start, succeeded ? seconds_of(record, start) : NAN, Dimension::time);
}

double RunReader::seconds_of(const Record& record, double start) {
  const std::string_view end = record.first_of(fields_.end);
  if (record.has_any(fields_.end) && is_gap(end)) return NAN;
  if (record.has_any(fields_.duration)) {
    const std::string_view cell = record.first_of(fields_.duration);
    if (is_gap(cell)) return NAN;
    if (const auto seconds = parse_elapsed(cell)) return *seconds;
    const auto count = parse_quantity(cell);
    if (!count || count->value() < 0) throw Error("{} is not a duration", quote(cell));
    const bool by_comma = count->ambiguous() && cell.find(',') != std::string_view::npos;
    return scaled_duration(by_comma ? count->with_comma.value_or(0) : count->value(),
                           fields_.seconds_per_unit);
  }
  const auto seconds = ends_.read_since(start, end);
  if (!seconds) throw Error("{} is not a time", quote(end));
  if (*seconds < 0) throw Error("the run ends at {}, before it starts", quote(end));
  return *seconds;
}

bool RunReader::says_success(const Record& record, std::string_view field) const {
  return !record.has(field) ||
         (!record[field].empty() && !says_not_done(record[field], pass_.remarks()));
}

}  // namespace foreload
