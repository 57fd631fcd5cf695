#include "offline/reader/fields.hpp"

#include "offline/reader/quantity.hpp"
#include "text/encoding.hpp"
#include "text/strings.hpp"

namespace foreload {
namespace {

/// Takes a quoted cell from the front of `line`, if one is there. A doubled quote does not end it.
bool take_quoted(std::string_view& line, std::string_view& cell) {
  const std::size_t open = line.starts_with("=\"") ? 1 : 0;  // Excel's way to keep text as it is
  if (!line.substr(open).starts_with('"')) return false;
  for (auto at = line.find('"', open + 1); at != std::string_view::npos;
       at = line.find('"', at + 2)) {
    if (line.substr(at + 1).starts_with('"')) continue;
    cell = trim(line.substr(open + 1, at - open - 1));
    line.remove_prefix(at + 1);
    return true;
  }
  return false;
}

void split_at_blanks(std::string_view line, Cells& cells) {
  while (take_while(line, is_space), !line.empty()) {
    std::string_view cell;
    if (!take_quoted(line, cell)) {
      cell = take_word(line);
      if (!cells.empty() && is_unit(cell) && parse_quantity(spanning(cells.back(), cell))) {
        cell = spanning(cells.back(), cell);
        cells.pop_back();
      }
    }
    cells.push_back(cell);
  }
}

void split_at(char separator, std::string_view line, Cells& cells) {
  while (true) {
    take_while(line, [](char c) { return c == ' '; });
    const std::string_view start = line;
    std::string_view cell;
    const bool quoted = take_quoted(line, cell);
    const auto tail = take_while(line, [&](char c) { return c != separator; });
    cells.push_back(quoted && trim(tail).empty() ? cell : trim(spanning(start, tail)));
    if (line.empty()) return;
    line.remove_prefix(1);
  }
}

}  // namespace

void Splitter::split(std::string_view line, Cells& cells) const {
  cells.clear();
  if (separator == ' ') {
    split_at_blanks(line, cells);
  } else {
    split_at(separator, line, cells);
  }
  if (joined_count > 1 && cells.size() >= joined_first + joined_count) {
    const auto first = cells.begin() + static_cast<std::ptrdiff_t>(joined_first);
    const auto end = first + static_cast<std::ptrdiff_t>(joined_count);
    if (!first->empty()) *first = spanning(*first, end[-1]);
    cells.erase(first + 1, end);
  }
}

std::string name_from(std::string_view cell) {
  std::string name = to_utf8(cell);
  for (auto at = name.find("\"\""); at != std::string::npos; at = name.find("\"\"", at + 1)) {
    name.erase(at, 1);
  }
  return printable(name);
}

}  // namespace foreload
