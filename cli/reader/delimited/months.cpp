#include "cli/reader/delimited/months.hpp"

#include <algorithm>
#include <set>

#include "cli/reader/quantity.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

bool holds_months(const Preview& preview, std::size_t column, const ReadOptions& options) {
  std::vector<std::array<int, 3>> months;
  for (const Preview::Row* row : preview.data) {
    if (const auto date = parse_month(row->cell(column)).value_or(Stamp{}).date)
      months.push_back(*date);
  }
  if (5 * months.size() < 4 * preview.data.size()) return false;
  const bool several_years = months.front()[0] != months.back()[0];
  const std::string& name = preview.names[column];

  // 2024-01 could be a week, and 2010-11 a fiscal year.
  const auto spans_two_years = [](const auto& date) { return (date[0] + 1) % 100 == date[1]; };
  if (lowercase(name).find("week") != std::string::npos ||
      (several_years && std::ranges::all_of(months, spans_two_years)))
    return false;

  // 202401 could be a measurement.
  if (preview.kinds[column] == CellKind::number) {
    return !options.time_unit && months.size() == preview.data.size() &&
           (is_one_of(name, {"month", "period", "yyyymm", "yearmonth", "year_month", "date"}) ||
            (several_years && column == 0 && months.size() > 12 && std::ranges::is_sorted(months)));
  }
  if (preview.kinds[column] != CellKind::time) return true;

  // Jan-24 could be a day, and is one if the next row is Jan-25.
  const bool days = std::ranges::adjacent_find(months, [](const auto& a, const auto& b) {
                      return a[0] != b[0] && (a[1] == b[1] || std::abs(a[0] - b[0]) > 1 ||
                                              (a[0] < b[0]) == (a[1] < b[1]));
                    }) != months.end();
  const std::string_view first = preview.data.front()->cell(column);
  const bool as_excel_writes = first.size() == 6 && is_letter(first[0]) && first[3] == '-';
  return !options.year && !days && months.front() != months.back() &&
         (several_years || as_excel_writes);
}

std::vector<std::size_t> date_parts_of(const Preview& preview) {
  std::vector<std::size_t> parts;
  for (const std::string_view part : {"year", "month", "day", "hour", "minute", "second"}) {
    const auto name = std::ranges::find_if(
        preview.names, [&](auto& each) { return equal_ignoring_case(each, part); });
    if (name == preview.names.end()) break;
    parts.push_back(static_cast<std::size_t>(name - preview.names.begin()));
  }
  return parts;
}

}  // namespace

bool find_calendar_columns(const Preview& preview, const ReadOptions& options, Layout& layout) {
  for (std::size_t column = 0; column < preview.kinds.size(); ++column) {
    if (layout.time_column.value_or(column) != column || !holds_months(preview, column, options))
      continue;
    layout.time_column = column;
    layout.time_unit = TimeUnit::months;
    return true;
  }
  const auto parts = date_parts_of(preview);
  if (layout.time_column || parts.size() < 2) return false;
  layout.time_column = parts.front();
  layout.date_parts = parts;
  if (parts.size() == 2) layout.time_unit = TimeUnit::months;
  return true;
}

}  // namespace foreload
