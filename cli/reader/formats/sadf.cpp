// `sadf -d`: sar's sections, each under a header that is a comment.
//
//   # hostname;interval;timestamp;CPU;%user;%idle
//   web-1;600;2024-03-21 06:10:01 UTC;-1;39.75;46.74
//
// And `sadf -p`, which has a line for each value, and `sadf -dh`, which has one for each time.

#include <algorithm>
#include <array>

#include "cli/reader/formats/formats.hpp"
#include "cli/reader/formats/reports.hpp"

namespace foreload {
namespace {

constexpr std::size_t sadf_first_column = 3;

bool is_sadf_header(const Cells& cells) {
  return cells.size() > sadf_first_column && cells[0].ends_with("hostname") &&
         cells[1] == "interval";
}

bool is_sadf_label(std::string_view name) {
  return is_one_of(name, {"cpu", "iface", "dev", "device", "tty", "intr", "filesystem",
                          "mountpoint", "fchost", "fan", "temp", "in", "bat", "bus"});
}

/// NFS and TCP both have a `retrans/s`. This gives TCP's the name that later versions do.
std::string_view sadf_field(std::string_view name, std::string_view before) {
  return name == "retrans/s" && before == "estres/s" ? "retrseg/s" : name;
}

void add_sadf_row(Pass& pass, double time, const std::vector<std::string>& header,
                  const Cells& cells) {
  std::string owner(cells[0]);
  for (std::size_t i = sadf_first_column; i < cells.size(); ++i) {
    if (is_sadf_label(header[i])) owner.append(" ").append(cells[i]);
  }
  const bool all = owner.ends_with(" -1");
  for (std::size_t i = sadf_first_column; i < cells.size(); ++i) {
    if (is_sadf_label(header[i])) continue;
    pass.add({owner, header[i], all ? joined({cells[0], "all", header[i]}) : ""}, time, cells[i]);
  }
}

/// Whether a cell names one more of the devices whose names are `seen`, and not the first of the
/// next section, whose label is `next`.
bool names_another(std::string_view cell, std::string_view label, const Cells& seen,
                   std::string_view next) {
  if (seen.empty()) return true;
  if (std::ranges::count(seen, cell) > 0) return false;
  if (const auto last = to_number<int>(seen.back())) {
    const auto number = to_number<int>(cell);
    return number && *number > *last && *number <= *last + 8;  // some may be off line
  }
  const auto starts = [&](std::string_view start) { return cell.starts_with(start); };
  const bool is_link =
      cell == "lo" ||
      std::ranges::any_of(std::array{"eth", "en", "wl", "br", "docker", "veth", "bond", "ifb"},
                          starts);
  return !is_figure(cell) && !(is_link && next == "IFACE" && label != next) &&
         !(starts("/") && next == "FILESYSTEM" && label != next);
}

/// In `sadf -dh`, the columns from a label to `[...]` come once for each device. A lone device has
/// no such mark.
void add_horizontal_row(Pass& pass, double time, const std::vector<std::string>& header,
                        const Cells& cells) {
  std::size_t at = sadf_first_column;
  for (auto name = header.begin() + sadf_first_column, end = name; name != header.end();
       name = end) {
    const auto is_last = [](const std::string& each) { return each.ends_with("[...]"); };
    end = std::find_if(name + 1, header.end(), is_sadf_label);
    const auto last = std::find_if(name, end, is_last);
    const bool repeats = last != end;
    end = repeats ? last + 1 : end;
    std::vector<std::string> names(header.begin(), header.begin() + sadf_first_column);
    for (auto each = name; each != end; ++each)
      names.push_back(each->substr(0, each->find("[...]")));
    const std::size_t width = names.size() - sadf_first_column;
    for (Cells seen; at < cells.size() && (repeats || seen.empty()) &&
                     names_another(cells[at], *name, seen, end != header.end() ? *end : "");
         at += width) {
      if (at + width > cells.size()) throw ShortRow(cells.size(), at + width);
      Cells row(cells.begin(), cells.begin() + sadf_first_column);
      std::ranges::copy(std::span(cells).subspan(at, width), std::back_inserter(row));
      add_sadf_row(pass, time, names, row);
      seen.push_back(cells[at]);
      if (seen.size() > Table::max_series)
        throw Error("over the limit of {} devices in a row", Table::max_series);
    }
    if (at >= cells.size() && end != header.end()) throw ShortRow(cells.size(), at + 1);
  }
  if (at != cells.size())
    throw Error("its devices cannot be told from its next section; run sadf -d without -h");
}

void read_sadf(Document& document, const Splitter& splitter, Pass& pass) {
  TimeColumn clock = pass.clock();
  std::vector<std::string> header;
  Cells cells;
  each_line(document, [&](std::string_view line) {
    splitter.split(line, cells);
    if (is_sadf_header(cells)) {
      header.assign(cells.begin(), cells.end());
      for (std::size_t i = 1; i < cells.size(); ++i) header[i] = sadf_field(cells[i], cells[i - 1]);
      return;
    }
    const bool is_event = cell_at(cells, 1) == "-1";  // a restart, or a comment
    if (header.empty() || line.starts_with('#') || is_event) return;
    while (cells.size() > header.size() && cells.back().empty()) cells.pop_back();
    if (std::ranges::any_of(header,
                            [](const std::string& name) { return name.ends_with("[...]"); }) &&
        cells.size() > sadf_first_column)
      return add_horizontal_row(pass, clock.require(cells[2]), header, cells);
    // Interrupts have one `CPU*` over a column for all, and one for each processor.
    if (header.back() == "CPU*" && cells.size() > header.size()) cells.resize(header.size());
    check_cell_count(cells.size(), header.size());

    add_sadf_row(pass, clock.require(cells[2]), header, cells);
  });
}

bool is_sadf_value(const Cells& cells) {
  return cells.size() == 6 && !is_figure(cells[0]) && to_number<unsigned>(cells[1]) &&
         (cells[2].ends_with(" UTC") || spells_unix_time(cells[2])) &&
         (cells[4].starts_with('%') || cells[4].starts_with("kb") || cells[4].ends_with("/s"));
}

void read_sadf_values(Document& document, Pass& pass) {
  TimeColumn clock = pass.clock();
  std::string before;
  Cells cells;
  each_line(document, [&](std::string_view line) {
    Splitter{'\t'}.split(line, cells);
    if (cell_at(cells, 1) == "-1") return;
    check_cell_count(cells.size(), 6);
    pass.add({joined({cells[0], cells[3] == "-" ? "" : cells[3]}), sadf_field(cells[4], before)},
             clock.require(cells[2]), cells[5]);
    before = cells[4];
  });
}

}  // namespace

Parser sadf_parser(Document& document) {
  if (splitter_of(document, is_sadf_value).value_or(Splitter()).separator == '\t')
    return [&document](Pass& pass) { read_sadf_values(document, pass); };
  const auto splitter = splitter_of(document, is_sadf_header);
  if (!splitter) return nullptr;
  return [&document, found = *splitter](Pass& pass) { read_sadf(document, found, pass); };
}

}  // namespace foreload
