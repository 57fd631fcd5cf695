#pragma once

#include "cli/reader/delimited/layout.hpp"

namespace foreload {

/// One pass over a table's rows, leaving out its titles, headers, comments and empty rows.
class Rows {
 public:
  Rows(const Source& source, const Layout& layout)
      : source_(source), layout_(layout), lines_(source) {}

  /// False at the end. Throws Error.
  bool next();

  [[nodiscard]] const Cells& cells() const { return cells_; }
  [[nodiscard]] std::string_view cell(std::size_t column) const { return cell_at(cells_, column); }
  [[nodiscard]] std::size_t line_number() const { return lines_.number(); }

  /// The date and the time of day together, even if they have a column each.
  std::string_view time_cell();

 private:
  [[nodiscard]] bool is_repeated_heading(std::string_view heading) const;
  void check_repeated_header() const;

  const Source& source_;
  const Layout& layout_;
  Lines lines_;
  Cells cells_;
  std::string joined_;
};

}  // namespace foreload
