#include "cli/reader/delimited/rows.hpp"

#include <algorithm>

#include "cli/reader/delimited/preview.hpp"
#include "cli/reader/quantity.hpp"
#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {

bool Rows::next() {
  while (const auto line = lines_.next_row()) {
    if (lines_.number() < layout_.first_data_line) continue;
    layout_.splitter.split(*line, cells_);
    const std::string_view heading = heading_of(cells_);
    if (heading.empty() && layout_.width > 1) continue;
    if (heading.starts_with('#') && !is_gap(heading)) continue;
    if ((heading.starts_with("--") || heading.starts_with("+-")) && is_rule(*line)) continue;
    if (!is_repeated_heading(heading)) return true;
    check_repeated_header();
  }
  return false;
}

std::string_view Rows::time_cell() {
  const std::string_view time = cell(layout_.time_column.value_or(0));
  if (const auto& parts = layout_.date_parts; !parts.empty()) {
    constexpr std::string_view before = " -- ::";
    joined_ = time;
    for (std::size_t i = 1; i < parts.size(); ++i)
      joined_ += fmt::format("{}{:0>2}", before[i], cell(parts[i]));
    return parts.size() == 4 ? joined_.append(":00") : joined_;
  }
  if (!layout_.clock_column) return time;
  const std::string_view clock = cell(*layout_.clock_column);
  const bool is_bare_hour = !clock.empty() && clock.size() <= 2 && is_digit(clock[0]);
  return joined_.assign(time).append(" ").append(clock).append(is_bare_hour ? ":00" : "");
}

// A header can start as a row of data does, so the row must also lack a number where one is due.
bool Rows::is_repeated_heading(std::string_view heading) const {
  const auto& known = layout_.headings;
  const auto starts_alike = [&](const std::string& each) { return each[0] == heading[0]; };
  return !heading.empty() && std::ranges::any_of(known, starts_alike) && known.contains(heading) &&
         kind_of(cell(layout_.time_column.value_or(layout_.values.front().index))) <
             CellKind::number;
}

void Rows::check_repeated_header() const {
  const auto& header = layout_.header;
  if (header.empty() || layout_.splitter.joined_count > 1 || name_from(cell(0)) != header.front())
    return;
  for (const auto& column : layout_.values) {
    if (name_from(cell(column.index)) == header[column.index]) continue;
    throw Error("{}:{}: this header names other columns than the first one; split the file here",
                source_.name(), line_number());
  }
}

}  // namespace foreload
