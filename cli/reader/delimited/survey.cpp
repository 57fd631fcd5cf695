#include "cli/reader/delimited/survey.hpp"

#include <algorithm>

#include "cli/reader/date_order.hpp"
#include "cli/reader/delimited/rows.hpp"
#include "cli/reader/quantity.hpp"
#include "core/text/stamp.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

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

DateOrder survey_date_order(Document& document, const Layout& layout) {
  DateOrderSurvey survey;
  for (Rows rows(document.source, layout); rows.next();)
    survey.add(parse_stamp(rows.time_cell()).value_or(Stamp{}));
  return survey.order(std::nullopt, document.remarks);
}

std::vector<std::optional<DecimalMark>> survey_decimal_marks(const Source& source,
                                                             const Layout& layout) {
  std::vector<MarkEvidence> columns(layout.width);
  const auto proven = [&](const Layout::Column& column) {
    return columns[column.index].proven().has_value();
  };
  for (Rows rows(source, layout); !std::ranges::all_of(layout.values, proven) && rows.next();) {
    for (const auto& column : layout.values) {
      const auto pair = split_pair(rows.cell(column.index));
      columns[column.index].add(!pair                   ? rows.cell(column.index)
                                : column.is_second_half ? pair->second
                                                        : pair->first);
    }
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
