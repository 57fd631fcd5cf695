#pragma once

#include <exception>
#include <functional>
#include <string>
#include <vector>

#include "cli/reader/remarks.hpp"
#include "cli/reader/source.hpp"

namespace foreload {

/// A file that is being read: its text, what the user has said of it, and what the reader says.
struct Document {
  struct Line {
    std::size_t number;
    std::string text;
  };

  /// Throws Error.
  Document(const std::string& path, ReadOptions asked);

  /// The step of rows that have no time.
  double assumed_step();

  const ReadOptions options;
  const Source source;
  Remarks remarks;

  // Where a format's marks are looked for.
  std::string start;  ///< the first of the text, however long its lines are
  bool is_json = false;
  std::vector<Line> head;  ///< the first lines that are not blank, unless it is JSON or XML
};

/// A row that has too few cells, as the last of a log does whose tool was stopped in mid-line.
struct ShortRow : std::exception {
  ShortRow(std::size_t found, std::size_t wanted) : cells(found), expected(wanted) {}

  std::size_t cells;
  std::size_t expected;
};

/// Calls `use` on each line that is not blank, without any colour codes. An Error from it gains the
/// file's name and the line. So does a ShortRow, but on the last line that is only a warning.
void each_line(Document& document, const std::function<void(std::string_view line)>& use,
               bool joins_quoted = false);

}  // namespace foreload
