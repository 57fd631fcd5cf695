#pragma once

#include <cstddef>
#include <string>
#include <string_view>
#include <vector>

namespace foreload {

/// A line's cells, trimmed and without their quotes. They point into the line.
using Cells = std::vector<std::string_view>;

/// A row may stop short; its missing cells are empty.
inline std::string_view cell_at(const Cells& cells, std::size_t column) {
  return column < cells.size() ? cells[column] : std::string_view();
}

/// The first cell of a row that is not empty; empty if there is none.
std::string_view heading_of(const Cells& cells);

/// Whether a row is headed `Total`, `Average` or the like.
bool is_summary(const Cells& cells);

/// How the lines of a table divide into cells.
struct Splitter {
  /// A space means any run of blanks; a unit after a number then stays with it.
  char separator = ',';

  /// A date and time that blanks have cut into several cells, and are joined into one.
  std::size_t joined_first = 0;
  std::size_t joined_count = 1;

  /// In a table of fixed widths, where each cell starts.
  std::vector<std::size_t> starts{};

  /// For the table whose header has this line under it, with a run of dashes for each column.
  static Splitter ruled_by(std::string_view rule);

  void split(std::string_view line, Cells& cells) const;
};

/// Divides a line at each run of blanks, with no regard to quotes or units.
void split_words(std::string_view line, Cells& words);

/// Whether a line is drawn across a table: `----+----`.
bool is_rule(std::string_view line);

/// Whether a line's last cell opens a quote and does not close it.
bool ends_within_quotes(std::string_view line);

/// The text from the start of one cell to the end of a later one of the same line.
inline std::string_view spanning(std::string_view first, std::string_view last) {
  return {first.data(), last.data() + last.size()};
}

/// A header cell as a name, in printable UTF-8.
std::string name_from(std::string_view cell);

}  // namespace foreload
