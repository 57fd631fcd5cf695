#pragma once

#include "offline/reader/layout.hpp"
#include "offline/reader/preview.hpp"

namespace foreload {

/// One pass over a table's rows, leaving out its titles, headers, comments and empty rows.
class Rows {
 public:
  Rows(const Source& source, const Layout& layout) : layout_(layout), lines_(source) {}

  bool next() {
    while (const auto line = lines_.next()) {
      if (lines_.number() < layout_.first_data_line) continue;
      layout_.splitter.split(*line, cells_);
      const std::string_view heading = heading_of(cells_);
      if (heading.empty()) continue;
      if (heading.starts_with('#') && heading != "#N/A") continue;
      if (line->find("LINUX-RESTART") != std::string_view::npos) continue;  // sadf's note of a boot
      if (!is_repeated_heading(heading)) return true;
    }
    return false;
  }

  [[nodiscard]] const Cells& cells() const { return cells_; }
  [[nodiscard]] std::string_view cell(std::size_t column) const { return cell_at(cells_, column); }
  [[nodiscard]] std::size_t line_number() const { return lines_.number(); }

 private:
  /// A header can start as a row of data does, so the row must also lack a number where one is due.
  [[nodiscard]] bool is_repeated_heading(std::string_view heading) const {
    return layout_.headings.contains(heading) && !heading.empty() &&
           kind_of(cell(layout_.time_column.value_or(layout_.values.front().index))) <
               CellKind::number;
  }

  const Layout& layout_;
  Lines lines_;
  Cells cells_;
};

}  // namespace foreload
