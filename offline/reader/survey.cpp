#include "offline/reader/survey.hpp"

#include <algorithm>
#include <chrono>
#include <utility>

#include "offline/reader/quantity.hpp"
#include "offline/reader/rows.hpp"
#include "text/error.hpp"
#include "text/stamp.hpp"
#include "text/strings.hpp"

namespace foreload {
namespace {

/// One way to read a file's dates, and how it has fared.
struct DateReading {
  DateOrder order;
  std::string_view flag;
  bool possible = true;
  std::optional<std::chrono::sys_days> previous{};
  std::chrono::days longest_jump{};

  void add(const std::array<int, 3>& date) {
    const auto day = calendar_day(date, order);
    possible = possible && day;
    if (!day) return;
    const std::chrono::sys_days today =
        std::chrono::year(day->year == Stamp::no_year ? 2000 : day->year) / day->month / day->day;
    longest_jump = std::max(longest_jump, std::chrono::abs(today - previous.value_or(today)));
    previous = today;
  }
};

/// What one column's numbers show of its decimal mark.
struct MarkEvidence {
  bool needs_point = false;
  bool needs_comma = false;
  bool has_unmarked = false;  ///< a whole number, such as 987
  bool open_point = false;    ///< such as 1.234
  bool open_comma = false;    ///< such as 1,234

  void add(std::string_view cell) {
    const auto quantity = parse_quantity(cell);
    if (!quantity) return;
    needs_point |= !quantity->with_comma;
    needs_comma |= !quantity->with_point;
    has_unmarked |= quantity->with_point == quantity->with_comma;
    if (quantity->ambiguous())
      (cell.find(',') == std::string_view::npos ? open_point : open_comma) = true;
  }

  [[nodiscard]] std::optional<DecimalMark> proven() const {
    if (needs_point == needs_comma) return std::nullopt;
    return needs_point ? DecimalMark::point : DecimalMark::comma;
  }

  /// With no proof either way, a point is a decimal point, as in every tool's output; and a comma
  /// is one between semicolons, which is what semicolons are for. But in a spreadsheet's forms, 987
  /// beside 1.234 or 1,234 may well be thousands.
  [[nodiscard]] std::optional<DecimalMark> customary(char separator) const {
    if ((separator == ';' || separator == '\t') && has_unmarked) return std::nullopt;
    if (!open_comma) return DecimalMark::point;
    return separator == ';' && !open_point ? std::optional(DecimalMark::comma) : std::nullopt;
  }
};

}  // namespace

DateOrder survey_date_order(const Source& source, const Layout& layout, const Log& log) {
  std::vector<DateReading> readings{
      {DateOrder::dmy, "dmy"}, {DateOrder::mdy, "mdy"}, {DateOrder::ymd, "ymd"}};
  bool order_matters = false;
  bool several_a_day = false;
  std::optional<std::array<int, 3>> previous;
  for (Rows rows(source, layout); rows.next();) {
    const auto stamp = parse_stamp(rows.time_cell());
    if (!stamp || !stamp->date || stamp->order) continue;
    for (DateReading& reading : readings) reading.add(*stamp->date);
    // Nobody writes a two-digit year first with slashes.
    if (stamp->date_separator != '-') readings.back().possible = false;
    order_matters |= (*stamp->date)[0] != (*stamp->date)[1] || readings.back().possible;
    several_a_day |= std::exchange(previous, stamp->date) == stamp->date;
  }

  std::erase_if(readings, [](const DateReading& reading) { return !reading.possible; });
  if (readings.empty())
    throw Error("some dates have the day first and some the month; make them alike");
  if (readings.size() == 1 || !order_matters) return readings.front().order;

  // Rows that run on through midnight do not leap a month there.
  std::ranges::sort(readings, {}, &DateReading::longest_jump);
  if (several_a_day && readings[0].longest_jump.count() == 1 &&
      readings[1].longest_jump.count() > 1) {
    log(Severity::info,
        fmt::format("{}: taking --date-order {}, in which the days follow each other",
                    source.name(), readings[0].flag));
    return readings[0].order;
  }
  throw Error(
      "the dates could have the day or the month first; say which with --date-order dmy, "
      "mdy or ymd");
}

std::vector<std::optional<DecimalMark>> survey_decimal_marks(const Source& source,
                                                             const Layout& layout) {
  std::vector<MarkEvidence> columns(layout.width);
  const auto proven = [&](const Layout::Column& column) {
    return columns[column.index].proven().has_value();
  };
  for (Rows rows(source, layout); !std::ranges::all_of(layout.values, proven) && rows.next();) {
    for (const auto& column : layout.values) columns[column.index].add(rows.cell(column.index));
  }

  MarkEvidence file;
  for (const MarkEvidence& column : columns) {
    file.needs_point |= column.needs_point;
    file.needs_comma |= column.needs_comma;
  }
  std::vector<std::optional<DecimalMark>> marks;
  for (const MarkEvidence& column : columns) {
    const auto proof = column.proven() ? column.proven() : file.proven();
    marks.push_back(proof ? proof : column.customary(layout.splitter.separator));
  }
  return marks;
}

}  // namespace foreload
