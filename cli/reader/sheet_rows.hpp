#pragma once

#include <map>
#include <optional>
#include <string>
#include <string_view>

#include "cli/reader/temporary_file.hpp"

namespace foreload {

/// `AB12` is in column 28. It is 0 if there are no letters.
std::size_t column_number(std::string_view reference);

/// By their first row and their column, the last rows of cells that are merged downwards.
using MergedCells = std::map<std::pair<std::size_t, std::size_t>, std::size_t>;

/// Adds a range such as `A2:A11`, if it is one of those.
void note_merged(std::string_view range, MergedCells& merged);

/// Writes a sheet's cells as lines of CSV, with the gaps that the sheet leaves out. Throws Error.
class SheetRows {
 public:
  SheetRows(TemporaryFile& csv, const MergedCells& merged) : csv_(csv), merged_(merged) {}

  // A row or a cell with no number of its own is the next.
  void begin_row(std::optional<std::size_t> number);
  void begin_cell(std::size_t column);

  void add(const std::string& text);
  void end_row();

  [[nodiscard]] std::size_t with_digits() const { return with_digits_; }

 private:
  struct Carried {
    std::size_t last_row;
    std::string text;
  };

  /// Fills in the merged cells before this column, and moves to it.
  void move_to(std::size_t column);
  void append(std::string_view text);

  TemporaryFile& csv_;
  const MergedCells& merged_;
  std::map<std::size_t, Carried> carried_;  ///< by column
  std::string line_;
  std::size_t row_ = 1;
  std::size_t column_ = 0;  ///< the last that has been begun
  std::size_t with_digits_ = 0;
};

}  // namespace foreload
