// A table that is printed again and again under a line with the time, as by `date; df -h` in cron.
//
//   Mon Mar  2 00:00:01 UTC 2026
//   Filesystem  Size  Used Avail Use% Mounted on
//   /dev/sda1    30G  8.0G   20G  30% /
//
// `top -b` has a time line of its own, and lines of totals above its table.

#include <algorithm>
#include <map>

#include "cli/reader/formats/formats.hpp"
#include "cli/reader/formats/printed_row.hpp"
#include "cli/reader/quantity.hpp"

namespace foreload {
namespace {

/// A weekday's name or a label may come first, but a row's name may not.
std::optional<Stamp> stamp_of_time_line(std::string_view line) {
  const auto stamp = parse_date_line(date_in(line));
  return stamp && (stamp->second_of_day || parse_stamp(date_in(line))) ? stamp : std::nullopt;
}

bool is_time_line(std::string_view line) {
  return line.starts_with("top - ") || spells_unix_time(date_in(line)) || stamp_of_time_line(line);
}

/// A table that was copied from a web page or a mail has no-break spaces.
std::string_view with_blanks(std::string_view line, std::string& buffer) {
  if (line.find("\u00A0") == line.npos) return line;
  buffer = plain_text(line);
  return buffer;
}

bool has_numbers(std::string_view line) {
  Cells words;
  split_words(line, words);
  // df may call a column `1K-blocks`, and in French `blocs de 1K`.
  return std::ranges::any_of(
             words,
             [](auto word) { return is_printed_number(word) && word != "1K" && word != "1M"; }) ||
         line.find("<unknown>") != line.npos || line.find("-- / --") != line.npos;
}

/// `MiB Mem : 7950.2 total, 2600.1 free`, as a row. Its numbers may have decimal commas.
std::optional<PrintedRow> totals_row(std::string_view line) {
  std::string_view label = trim(take_until(line, ':'));
  PrintedRow row;
  if (label.size() > 4 && label.substr(1, 3) == "iB ") row.unit = take_word(label);
  row.owner = trim(label);
  while (take_while(line, [](char c) { return is_space(c) || c == ',' || c == '.'; }),
         !line.empty()) {
    std::string_view cell = take_while(
        line, [](char c) { return is_digit(c) || c == '.' || c == ',' || c == '%' || c == 'k'; });
    if (line.starts_with('+')) cell = "-";  // top has cut the number short
    take_while(line, [](char c) { return c == '+' || c == ' '; });
    const std::string_view name = trim(
        take_while(line, [](char c) { return is_letter(c) || c == '/' || c == '-' || c == ' '; }));
    if (cell.empty() || name.empty()) return std::nullopt;
    row.figures.push_back({std::string(name), cell});
    if (line.starts_with(' ') || (!line.empty() && is_digit(line[0]) && row.figures.size() < 3))
      return std::nullopt;
  }
  return row.figures.size() > 2 ? std::optional(row) : std::nullopt;
}

class RepeatedTableReader {
 public:
  explicit RepeatedTableReader(Pass& pass) : pass_(pass), clock_(pass.clock()) {}

  void read(std::string_view line) {
    if (line.starts_with("top - ")) return read_top_line(line.substr(6));
    if (const std::string_view text = date_in(line); is_time_line(line)) {
      const auto stamp = spells_unix_time(text) ? std::nullopt : stamp_of_time_line(line);
      top_clock_.reset();
      return begin_table(stamp ? read_date_line(clock_, *stamp, text) : clock_.require(text));
    }
    if (is_rule(line) || line.starts_with('#')) return;
    if (auto totals = top_clock_ ? totals_row(line) : std::nullopt) return add(std::move(*totals));
    if (has_clock(line) && line.size() < 60) refuse_as_time(trim(line));
    std::string_view rest = line;
    const std::string_view first = take_word(rest);
    if (is_one_of(first, {"df:", "error:", "error", "warning:", "unable", "cannot"}) ||
        line.find(": command not found") != line.npos)
      return pass_over(line);
    if (trim(rest).empty() && !is_printed_number(first)) {
      wrapped_ = first;  // df gives a long name a line of its own
    } else if (!has_numbers(line)) {
      next_header_ = line;
    } else {
      read_row(is_space(line[0]) ? wrapped_.append(line) : wrapped_.assign(line));
      wrapped_.clear();
    }
  }

 private:
  void begin_table(double time) {
    time_ = time;
    owners_.clear();
    wrapped_.clear();
  }

  // top gives only the time of day, so it is counted from the time line above, if there is one.
  void read_top_line(std::string_view line) {
    const std::string_view written = take_word(line);
    const auto second = parse_stamp(written).value_or(Stamp{}).second_of_day;
    if (!second) refuse_as_time(written);
    const int since = top_clock_ ? (*second - *top_clock_ + 86400) % 86400 : 0;
    begin_table(time_.value_or(*second) + since);
    top_clock_ = second;
    const std::size_t loads = line.find("load average:");
    if (loads == std::string_view::npos) return;
    line.remove_prefix(loads + 13);
    PrintedRow row{"load average"};
    for (const char* const span : {"1m", "5m", "15m"})
      row.figures.push_back({span, date_in(take_word(line))});
    add(std::move(row));
  }

  void read_row(std::string_view line) {
    auto row = next_header_.empty() ? std::nullopt : PrintedRow::of(line, next_header_);
    if (row) header_ = next_header_;
    if (!row && !next_header_.empty() && next_header_ != header_) pass_over(next_header_);
    next_header_.clear();
    if (!row) row = PrintedRow::of(line, header_);
    if (row) return add(std::move(*row));
    Cells cells;
    Cells names;
    split_words(line, cells);
    split_words(header_, names);
    if (cells.size() < names.size()) throw ShortRow(cells.size(), names.size());
    throw Error("this row does not fit the header {}", quote(trim(header_)));
  }

  void add(PrintedRow row) {
    if (!time_) return pass_.remarks().warn("passing over the rows above the first time line");
    if (row.figures.empty()) return;
    if (const int use = ++owners_[row.owner + '\n' + row.figures.front().column]; use > 1) {
      pass_.remarks().warn("a name comes twice under one time line; numbering its later rows");
      row.owner += fmt::format(" ({})", use);
    }
    row.add_to(pass_, *time_);
  }

  void pass_over(std::string_view line) {
    pass_.remarks().warn(fmt::format("passing over the line {}", quote(trim(line))));
  }

  Pass& pass_;
  TimeColumn clock_;
  std::optional<double> time_;
  std::optional<int> top_clock_;  ///< the second of the day in top's last line
  std::string header_;
  std::string next_header_;  ///< a line of words, which is the header if the next row fits it
  std::string wrapped_;
  std::map<std::string, int> owners_;  ///< under this time line
};

}  // namespace

// A table with a date for its title has a time in each row, or only that one time line.
Parser repeated_table_parser(Document& document) {
  constexpr std::size_t max_lines = 5000;
  std::size_t tables = 0;
  bool is_under_time = false;
  Lines lines(document.source);
  std::string plain;
  for (std::size_t count = 0;
       !document.head.empty() && !document.options.time_column && tables < 2 && count < max_lines;
       ++count) {
    auto line = lines.next();
    if (!line) break;
    line = with_blanks(*line, plain);
    std::string_view rest = *line;
    const std::string_view first = take_word(rest);
    if (is_time_line(*line)) {
      is_under_time = true;
      tables += line->starts_with("top - ") ? 2U : 0U;
    } else if (line->find("Mounted on") != line->npos && is_under_time) {
      tables = 2;
    } else if (parse_stamp(first) || (spells_unix_time(first) && tables == 0 && !is_under_time) ||
               (count > 200 && tables == 0)) {
      return nullptr;
    } else if (!trim(rest).empty() && has_numbers(*line) && std::ranges::any_of(*line, is_letter) &&
               line->find_first_of(";|") == line->npos) {
      tables += std::exchange(is_under_time, false) ? 1U : 0U;
    }
  }
  if (tables < 2) return nullptr;
  return [&document](Pass& pass) {
    RepeatedTableReader reader(pass);
    std::string plain;
    each_line(document, [&](std::string_view line) { reader.read(with_blanks(line, plain)); });
  };
}

}  // namespace foreload
