#include "cli/reader/formats/printed_row.hpp"

#include <algorithm>
#include <array>
#include <cctype>

namespace foreload {
namespace {

constexpr std::size_t max_printed_columns = 100;

double number_in(std::string_view cell) {
  const auto quantity = parse_quantity(cell);
  return binary_size(cell).value_or(quantity ? quantity->value() : NAN);
}

/// Divides a line at each tab, or run of two blanks.
Cells split_wide(std::string_view line) {
  Cells cells;
  for (line = trim(line); !line.empty() && cells.size() <= max_printed_columns;) {
    const std::size_t end = std::min({line.find("  "), line.find('\t'), line.size()});
    cells.push_back(trim(line.substr(0, end)));
    line = trim(line.substr(end));
  }
  return cells;
}

/// Of `1K-blocks` or `1024-blocks`, in any language.
std::string block_unit(std::string_view name) {
  name = take_until(name, '-');
  if (is_one_of(name, {"1k", "1024"})) return "KiB";
  if (is_one_of(name, {"1m", "1048576"})) return "MiB";
  return is_one_of(name, {"1g", "1073741824"}) ? "GiB" : name == "1B" ? "bytes" : "";
}

/// df's rows are known by their shape, since its header is translated and its names can have
/// blanks: a device, three sizes, a percentage, on a Mac three more figures, and a mount point.
std::optional<PrintedRow> filesystem_row(const Cells& words, const Cells& header) {
  const auto is_share = [](std::string_view word) {
    return word == "-" || (word.ends_with('%') && is_figure(word));
  };
  const auto is_size = [](std::string_view word) { return word == "-" || is_printed_number(word); };
  const auto share = std::ranges::adjacent_find(words, [&](auto a, auto b) {
    return is_share(a) && (b[0] == '/' || b == "-") && !(a == "-" && b == "-");
  });
  if (share == words.end() || share - words.begin() < 3) return std::nullopt;
  const auto mount = share + 1;
  auto first = mount;
  while (first != words.begin() && is_size(first[-1])) --first;
  const auto count = mount - first;
  if (count < 4) return std::nullopt;

  const auto last_share = std::find_if(header.rbegin(), header.rend(), [](std::string_view name) {
                            return name.find('%') != name.npos || name == "Capacity";
                          }).base();
  const bool is_named = last_share - header.begin() >= count;
  if (!is_named && count != 4) return std::nullopt;
  constexpr std::array<std::string_view, 4> usual_names{"Size", "Used", "Avail", "Use%"};
  const auto names =
      is_named ? std::span<const std::string_view>(last_share - count, last_share) : usual_names;

  PrintedRow row{*mount == "-" ? "total" : std::string(spanning(*mount, words.back())),
                 {},
                 block_unit(names[0]),
                 true};
  for (std::size_t i = 0; i < names.size(); ++i)
    row.figures.push_back({std::string(names[i]), first[static_cast<std::ptrdiff_t>(i)]});
  row.can_fill = *mount != "-" && (words[0] != "overlay" || row.owner == "/") &&
                 !words[0].starts_with("/dev/sr") && !row.owner.starts_with("/snap/") &&
                 !is_one_of(words[0], {"tmpfs", "devtmpfs", "udev", "devfs", "shm", "none",
                                       "efivarfs", "map"}) &&
                 !(words[0].starts_with("/dev/loop") && number_in(first[2]) == 0);
  return row;
}

/// What says something of a row, but not which it is.
bool is_remark_column(std::string_view name) {
  return is_one_of(name, {"container id", "status", "state", "stat", "s", "ready", "user", "pr",
                          "ni", "age", "time", "time+", "start", "tty", "type", "%"});
}

PrintedRow named_row(const Cells& cells, const Cells& names) {
  PrintedRow row;
  std::string_view id;
  for (std::size_t i = 0; i < cells.size(); ++i) {
    const std::string_view name = cell_at(names, i);
    const bool is_label =
        is_one_of(name, {"name", "names", "container", "pod", "namespace", "node", "command"});
    if (is_one_of(name, {"pid"})) {
      id = cells[i];
    } else if (is_remark_column(name)) {
      continue;
    } else if (!is_label && (is_printed_number(cells[i]) || is_gap(cells[i]) ||
                             cells[i] == "<unknown>" || split_pair(cells[i]))) {
      row.figures.push_back({name.empty() ? fmt::format("column {}", i + 1) : std::string(name),
                             cells[i] == "<unknown>" ? "" : cells[i]});
    } else {
      row.owner = joined(
          {row.owner, cells[i].substr(0, cells[i].ends_with(':') ? cells[i].size() - 1 : 200)});
    }
  }
  row.owner = joined({row.owner, id});
  return row;
}

/// top writes a process's memory in KiB, until it needs a larger unit to fit.
std::optional<double> process_kibibytes(const PrintedRow::Figure& figure) {
  if (!is_one_of(figure.column, {"virt", "res", "shr"}) || !is_figure(figure.cell))
    return std::nullopt;
  std::string cell(figure.cell);
  if (is_digit(cell.back())) return to_number<double>(cell);
  cell.back() = static_cast<char>(std::toupper(static_cast<unsigned char>(cell.back())));
  const auto bytes = binary_size(cell);
  return bytes ? std::optional(*bytes / 1024) : std::nullopt;
}

}  // namespace

bool is_printed_number(std::string_view word) {
  return is_figure(word) &&
         (parse_quantity(word) || binary_size(word) || parse_millicores(word, "cpu"));
}

std::optional<PrintedRow> PrintedRow::of(std::string_view line, std::string_view header) {
  Cells words;
  Cells names;
  split_words(line, words);
  split_words(header, names);
  if (words.size() > max_printed_columns) return std::nullopt;
  if (auto row = filesystem_row(words, names)) return row;
  if (names.empty()) return named_row(words, names);

  // free has no name over its labels, and its row for swap stops short.
  const auto label = std::ranges::find_if(words, is_printed_number);
  if (label != words.begin() && label[-1].ends_with(':') && is_space(header[0]) &&
      words.end() - label <= std::ssize(names)) {
    PrintedRow row =
        named_row({label, words.end()}, words[0] == "-/+" ? Cells{"used", "free"} : names);
    row.owner = spanning(words[0], label[-1].substr(0, label[-1].size() - 1));
    return row;
  }
  // docker's names and cells have single blanks in them.
  if (const Cells cells = split_wide(line), wide = split_wide(header);
      cells.size() == wide.size() && wide.size() > 1 &&
      (words.size() != names.size() || line.find(" / ") != line.npos) &&
      !is_one_of(names.back(), {"command"}))
    return named_row(cells, wide);
  if (words.size() > names.size() && is_one_of(names.back(), {"command", "cmd", "on", "name"})) {
    words[names.size() - 1] = spanning(words[names.size() - 1], words.back());
    words.resize(names.size());
  }
  return words.size() == names.size() ? std::optional(named_row(words, names)) : std::nullopt;
}

void PrintedRow::add_to(Pass& pass, double time) const {
  for (std::size_t i = 0; i < figures.size(); ++i) {
    const auto& [column, cell] = figures[i];
    const auto kibibytes = process_kibibytes(figures[i]);
    const auto pair = split_pair(cell);
    const bool takes_unit = !unit.empty() && !column.ends_with('%') && column != "Capacity" &&
                            i < 4 && !binary_size(cell);
    const std::string field =
        kibibytes || takes_unit ? fmt::format("{} ({})", column, kibibytes ? "KiB" : unit) : column;
    const std::string alias = field != column ? joined({owner, column}) : "";
    const Label label{owner, field, alias};
    if (const auto number = kibibytes ? kibibytes : parse_millicores(cell, column)) {
      pass.add(label, time, *number, Dimension::none);
    } else {
      add_binary(pass, label, time, pair ? pair->first : cell);
    }
    if (pair)
      pass.add({owner, column + (pairs_have_limits(column) ? " limit" : " out")}, time,
               pair->second);
    if (const double capacity = capacity_of(i); capacity > 0)
      pass.set_capacity(label, {time, capacity});
  }
}

double PrintedRow::capacity_of(std::size_t place) const {
  const auto& [column, cell] = figures[place];
  if (const auto pair = split_pair(cell))
    return pairs_have_limits(column) ? number_in(pair->second) : NAN;
  if (!can_fill || place == 0) return NAN;
  // As in df's own percentage, what is kept for root is no room.
  if (is_filesystem) return place == 1 ? number_in(cell) + number_in(figures[2].cell) : NAN;
  return is_one_of(column, {"used"}) && is_one_of(figures[0].column, {"total", "size"})
             ? number_in(figures[0].cell)
             : NAN;
}

}  // namespace foreload
