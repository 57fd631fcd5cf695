#include "cli/reader/delimited/preview.hpp"

#include <algorithm>
#include <map>

#include "cli/reader/delimited/run_columns.hpp"
#include "cli/reader/quantity.hpp"
#include "cli/reader/time_column.hpp"
#include "core/text/error.hpp"
#include "core/text/stamp.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

constexpr std::size_t preview_lines = 200;
constexpr std::size_t preview_bytes = 256 << 10;
constexpr std::size_t min_preview_lines = 12;
constexpr std::size_t max_stamp_cells = 7;

bool understood(std::string_view cell) {
  return kind_of(cell) >= CellKind::number;
}

/// Finds a date and time that blanks have cut into several cells.
Splitter joining_stamp(Splitter splitter, const Cells& cells) {
  for (std::size_t first = 0; first < cells.size() && splitter.separator == ' '; ++first) {
    for (std::size_t count = std::min(max_stamp_cells, cells.size() - first); count > 1; --count) {
      const std::string_view last = cells[first + count - 1];
      if (is_gap(last) || !parse_stamp(spanning(cells[first], last))) continue;
      splitter.joined_first = first;
      splitter.joined_count = count;
      return splitter;
    }
  }
  return splitter;
}

/// pandas names its columns 0, 1, ... unless it is told better.
bool numbers_the_columns(const Cells& cells, const Cells& below) {
  for (std::size_t i = 0; i < cells.size(); ++i) {
    if (cells[i] != std::to_string(i)) return false;
  }
  return spells_unix_time(cell_at(below, 0));
}

/// The key with the highest count; of equals, the greatest.
template <class Key>
Key commonest(const std::map<Key, std::size_t>& counts) {
  return std::max_element(counts.rbegin(), counts.rend(),
                          [](const auto& a, const auto& b) { return a.second < b.second; })
      ->first;
}

}  // namespace

CellKind kind_of(std::string_view cell) {
  if (parse_quantity(cell) || split_pair(cell)) return CellKind::number;
  if (is_gap(cell)) return CellKind::gap;
  return parse_stamp(cell) ? CellKind::time : CellKind::text;
}

bool names_a_time(std::string_view name) {
  const std::string lower = lowercase(name);
  std::string_view rest = lower;
  take_while(rest, [](char c) { return !is_letter(c); });
  const std::string_view word = take_while(rest, is_letter);
  // "time (s)" and "time_utc" are times, but "time_taken" is a measurement.
  while (take_while(rest, [](char c) { return !is_letter(c); }), !rest.empty()) {
    if (!is_one_of(take_while(rest, is_letter), {"s", "sec", "seconds", "ms", "us", "ns", "utc",
                                                 "gmt", "local", "time", "stamp", "timestamp"})) {
      return false;
    }
  }
  return is_one_of(word, {"time", "timestamp", "date", "datetime", "epoch", "unix", "unixtime",
                          "ts", "t", "ds", "zeit", "datum", "fecha"});
}

Preview::Preview(const Source& source, std::optional<DecimalMark> decimal_mark) {
  read_rows(source);
  if (rows_.empty()) throw Error("{} is empty", source.name());
  if (is_one_column(decimal_mark)) declared_separator_ = ';';
  choose_splitter();
  vote_on_kinds();
  if (kinds.size() > max_columns) {
    throw Error("{} has {} columns, and the limit is {} beside the time; keep those you need",
                source.name(), kinds.size(), max_columns - 1);
  }
  // A column may be empty at first, or say "pending".
  if (std::ranges::any_of(kinds, [](CellKind kind) { return kind < CellKind::number; })) {
    read_later_rows(source);
    vote_on_kinds();
  }
  find_data();
  if (data.empty()) {
    throw Error("{}:{}: no rows of numbers found, only {}; expected a table like timestamp,value",
                source.name(), rows_.back().line_number, quote(rows_.back().text));
  }
  find_header();
}

std::vector<double> Preview::numbers_in(std::size_t column) const {
  std::vector<double> numbers;
  for (const Row* row : data) {
    if (const auto quantity = parse_quantity(row->cell(column)))
      numbers.push_back(quantity->value());
  }
  return numbers;
}

void Preview::read_rows(const Source& source) {
  Lines lines(source);
  std::size_t bytes = 0;
  while (rows_.size() < (bytes < preview_bytes ? preview_lines : min_preview_lines)) {
    const auto line = lines.next_row();
    if (!line) break;
    if (!rows_.empty() && is_rule(*line)) continue;
    const auto unquoted = line->substr(line->starts_with('"') ? 1 : 0);
    if (rows_.empty() && unquoted.size() >= 5 && is_one_of(unquoted.substr(0, 4), {"sep="})) {
      declared_separator_ = unquoted[4];
    }
    rows_.push_back({lines.number(), std::string(*line)});
    bytes += line->size();
  }
}

void Preview::read_later_rows(const Source& source) {
  const std::uint64_t apart = source.size() / (2 * preview_lines);
  std::uint64_t passed = 0;
  std::size_t bytes = 0;
  for (Lines lines(source); const auto line = lines.next_row();) {
    if (lines.number() <= rows_.back().line_number) continue;
    if (passed += line->size() + 1; passed < apart || bytes > 16 * preview_bytes) continue;
    passed = 0;
    bytes += line->size();
    Row& row = later_rows_.emplace_back(Row{lines.number(), std::string(*line)});
    splitter.split(row.text, row.cells);
    if (row.cells.size() != kinds.size() || std::ranges::none_of(row.cells, understood))
      later_rows_.pop_back();
  }
}

// `10,25` is two cells or one number. It is one under a header of one cell, or if the user says
// that commas are decimal marks; but never when it starts with a Unix time.
bool Preview::is_one_column(std::optional<DecimalMark> decimal_mark) const {
  const auto is_one_value = [](const Row& row) {
    const auto quantity = parse_quantity(row.text);
    return quantity
               ? !is_recent_unix_time(quantity->value()) && row.text.find(' ') == std::string::npos
               : is_gap(row.text);
  };
  const bool one_name =
      rows_.front().text.find_first_of(",#") == std::string::npos && !is_one_value(rows_.front());
  return !declared_separator_ && rows_.size() > 1 &&
         (one_name || decimal_mark == DecimalMark::comma) &&
         std::all_of(rows_.begin() + 1, rows_.end(), is_one_value);
}

// The right separator is the one that cuts rows so as to leave the most digits in numbers and
// times.
void Preview::choose_splitter() {
  const std::string separators = declared_separator_ ? std::string{*declared_separator_} : "\t;,| ";
  std::size_t best = 0;
  for (const char separator : separators) {
    Splitter plain{separator};
    Cells cells;
    // The last line may be a footer or be cut short, so look a little before it.
    plain.split(rows_[rows_.size() * 3 / 4].text, cells);
    if (cells.size() > max_columns) {
      splitter = plain;
      break;
    }
    const Splitter candidate = joining_stamp(plain, cells);
    const std::size_t merit = apply(candidate);
    if (merit > best || separator == separators.front()) {
      best = merit;
      splitter = candidate;
    }
  }
  apply(splitter);
}

/// Splits every row, and counts the digits that were understood in those that it cut.
std::size_t Preview::apply(const Splitter& candidate) {
  std::size_t digits = 0;
  for (Row& row : rows_) {
    candidate.split(row.text, row.cells);
    if (row.cells.size() == 1 || row.cells.size() > max_columns) continue;
    for (const std::string_view cell : row.cells) {
      if (understood(cell) || parse_month(cell))
        digits += static_cast<std::size_t>(std::ranges::count_if(cell, is_digit));
    }
  }
  return digits;
}

void Preview::vote_on_kinds() {
  std::vector<const Row*> voters;
  std::map<std::size_t, std::size_t> widths{{0, 0}};
  for (const Row& row : rows_) {
    if (std::ranges::none_of(row.cells, understood)) continue;
    voters.push_back(&row);
    ++widths[row.cells.size()];
  }
  kinds.resize(commonest(widths));
  if (kinds.size() > max_columns) return;
  for (const Row& row : later_rows_) voters.push_back(&row);

  for (std::size_t column = 0; column < kinds.size(); ++column) {
    std::map<CellKind, std::size_t> votes{{CellKind::gap, 0}};
    for (const Row* row : voters) {
      const auto kind = kind_of(row->cell(column));
      if (kind != CellKind::gap) ++votes[kind];
    }
    kinds[column] = commonest(votes);
  }
}

// A row of data is one whose leading time or number is in its place. A title can look like that
// too, so the data starts at the first row that is more than that, or the run leading up to it.
void Preview::find_data() {
  auto key = std::ranges::find(kinds, CellKind::time);
  const auto starts_with_month = [](const Row& row) {
    return parse_month(row.cell(0)).has_value();
  };
  const bool by_month = key == kinds.end() && kinds.size() > 1 && kinds[0] == CellKind::text &&
                        2 * std::ranges::count_if(rows_, starts_with_month) > std::ssize(rows_);
  if (key == kinds.end()) key = std::ranges::find(kinds, CellKind::number);
  if (key == kinds.end()) return;
  const auto key_column = static_cast<std::size_t>(key - kinds.begin());
  const auto is_data = [&](const Row& row) {
    const CellKind kind = kind_of(row.cell(key_column));
    return kind == *key || (by_month && starts_with_month(row)) ||
           (kinds.size() == 1 && kind == CellKind::gap);
  };
  const auto is_surely_data = [&](const Row& row) {
    return is_data(row) && std::ranges::count_if(row.cells, understood) >= 2;
  };

  auto first = std::ranges::find_if(rows_, is_surely_data);
  if (first == rows_.end()) first = std::ranges::find_if(rows_, is_data);
  while (first != rows_.begin() && is_data(first[-1])) --first;
  if (rows_.end() - first > 1 && numbers_the_columns(first->cells, first[1].cells)) ++first;
  first_data_line = first == rows_.end() ? 0 : first->line_number;
  for (auto row = rows_.begin(); row != rows_.end(); ++row) {
    if (row < first) preamble.push_back(&*row);
    if (row >= first && is_data(*row)) data.push_back(&*row);
  }
}

/// A row's cells as names, one for each column; none if it cannot be the header.
std::vector<std::string> Preview::names_in(const Row& row) const {
  std::string_view text = row.text;
  if (text.starts_with('#') && !text.substr(1).starts_with(splitter.separator))
    text.remove_prefix(1);
  Cells cells;
  Splitter{splitter.separator}.split(text, cells);
  if (splitter.joined_first < kinds.size() &&
      cells.size() == kinds.size() + splitter.joined_count - 1) {
    const auto second = cells.begin() + static_cast<std::ptrdiff_t>(splitter.joined_first) + 1;
    cells.erase(second, second + static_cast<std::ptrdiff_t>(splitter.joined_count) - 1);
  }

  std::size_t used = kinds.size();
  while (used > 1 && kinds[used - 1] == CellKind::gap) --used;
  // R writes no name over its row numbers.
  if (used > 2 && cells.size() + 1 == used && data.front()->text.starts_with("\"1\"")) {
    cells.insert(cells.begin(), "");
  }
  // A header that is too short is still the header: its rows are what is wrong.
  if (cells.size() > 1 && splitter.separator != ' ' && names_a_time(cells[0]) &&
      !cells[1].empty()) {
    used = std::min(used, cells.size());
  }
  const bool too_wide = splitter.separator == ' ' && cells.size() > kinds.size();
  if (cells.size() < used || cells[used - 1].empty() || too_wide) return {};

  std::vector<std::string> found(cells.size());
  std::ranges::transform(cells, found.begin(), name_from);
  return found;
}

// The header is the lowest row that names a time, since units may stand below it; failing that,
// the lowest that has a name for each column.
void Preview::find_header() {
  for (auto row = preamble.rbegin(); row != preamble.rend(); ++row) {
    auto found = names_in(**row);
    if (std::ranges::any_of(found, names_a_time) || std::ranges::any_of(found, names_a_start)) {
      names = std::move(found);
      // Below the header, a row with a number in it is data, however damaged.
      const auto damaged = std::find_if(row.base(), preamble.end(), [](const Row* below) {
        return std::ranges::any_of(below->cells, understood);
      });
      if (damaged != preamble.end()) first_data_line = (*damaged)->line_number;
      preamble.erase(damaged, preamble.end());
      break;
    }
    if (names.empty()) names = std::move(found);
    if (!names.empty() && row != preamble.rbegin()) break;
  }
  has_header = !names.empty();
  kinds.resize(has_header ? std::min(names.size(), max_columns) : kinds.size(), CellKind::gap);
  names.resize(kinds.size());
}

}  // namespace foreload
