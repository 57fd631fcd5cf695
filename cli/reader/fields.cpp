#include "cli/reader/fields.hpp"

#include <algorithm>
#include <array>

#include "cli/reader/quantity.hpp"
#include "core/text/encoding.hpp"
#include "core/text/strings.hpp"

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
      if (cells.size() > 1 && cells.back() == "/" && split_pair(spanning(cells.end()[-2], cell))) {
        cell = spanning(cells.end()[-2], cell);
        cells.resize(cells.size() - 2);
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
    const bool quoted = (line.starts_with('"') || line.starts_with('=')) && take_quoted(line, cell);
    const auto tail = line.substr(0, line.find(separator));
    line.remove_prefix(tail.size());
    cells.push_back(quoted && trim(tail).empty() ? cell : trim(spanning(start, tail)));
    if (line.empty()) return;
    line.remove_prefix(1);
  }
}

}  // namespace

std::string_view heading_of(const Cells& cells) {
  const auto cell = std::ranges::find_if(cells, [](auto text) { return !text.empty(); });
  return cell == cells.end() ? "" : *cell;
}

bool is_summary(const Cells& cells) {
  const std::string_view heading = heading_of(cells);  // PRTG adds "(of 48 values)"
  return is_one_of(trim(heading.substr(0, heading.find('('))),
                   {"total", "totals", "sum", "sums", "summen", "average", "average:", "averages",
                    "durchschnitte", "avg", "mean", "min", "max", "count"});
}

Splitter Splitter::ruled_by(std::string_view rule) {
  Splitter splitter{' '};
  Cells runs;
  split_words(rule, runs);
  for (const std::string_view run : runs)
    splitter.starts.push_back(static_cast<std::size_t>(run.data() - rule.data()));
  return splitter;
}

void Splitter::split(std::string_view line, Cells& cells) const {
  cells.clear();
  if (!starts.empty()) {
    for (std::size_t i = 0; i < starts.size(); ++i) {
      const std::size_t width = i + 1 < starts.size() ? starts[i + 1] - starts[i] : line.size();
      cells.push_back(trim(line.substr(std::min(starts[i], line.size()), width)));
    }
  } else if (separator == ' ') {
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

void split_words(std::string_view line, Cells& words) {
  words.clear();
  while (take_while(line, is_space), !line.empty()) words.push_back(take_word(line));
}

bool is_rule(std::string_view line) {
  return line.find_first_not_of("-=+| \t") == std::string_view::npos &&
         (line.find("---") != std::string_view::npos || line.find("===") != std::string_view::npos);
}

bool ends_within_quotes(std::string_view line) {
  if (line.find('"') == std::string_view::npos || std::ranges::count(line, '"') % 2 == 0)
    return false;
  // Between tabs and bars, tools write a quote as it is.
  return std::ranges::any_of(std::array{',', ';'}, [&](char separator) {
    for (std::string_view rest = line, cell; !rest.empty(); take_until(rest, separator)) {
      if (rest.starts_with('"') && !take_quoted(rest, cell)) return true;
    }
    return false;
  });
}

std::string name_from(std::string_view cell) {
  std::string name = to_utf8(cell);
  for (auto at = name.find("\"\""); at != std::string::npos; at = name.find("\"\"", at + 1)) {
    name.erase(at, 1);
  }
  return printable(name);
}

}  // namespace foreload
