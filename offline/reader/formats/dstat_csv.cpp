// `dstat --output`. Each run adds its title and its two headers to the file.
//
//   "Dstat 0.7.4 CSV output"
//   "Cmdline:","dstat -tc",,,,"Date:","23 May 2024 17:10:00 JST"
//   "system","total cpu usage",,
//   "time","usr","sys","idl"
//   23-05 17:10:00,48.442,5.370,43.440

#include <algorithm>

#include "offline/reader/formats/dstat.hpp"
#include "offline/reader/formats/formats.hpp"

namespace foreload {
namespace {

void read_dstat_csv(Document& document, const Splitter& splitter, Pass& pass) {
  DstatRows rows(document, pass);
  std::vector<std::string> groups;  // the line above, until it proves to be a header
  bool is_first_row = false;
  Cells cells;
  each_line(document, [&](std::string_view line) {
    splitter.split(line, cells);
    if (cells.size() == 1) Splitter{';'}.split(line, cells);  // one version, below its title
    if (std::ranges::all_of(cells, &std::string_view::empty)) return;
    if (cells[0].ends_with(':') || lowercase(cells[0]).ends_with("csv output")) {
      for (std::size_t i = 1; i < cells.size(); ++i) {
        const auto date = cells[i - 1] == "Date:" ? parse_stamp(cells[i]) : std::nullopt;
        if (date) rows.set_date(*date, cells[i]);
      }
      return groups.clear();
    }
    // Unlike a number, a header's `1m` or `1d` has a unit.
    if (parse_stamp(cells[0]) || std::ranges::any_of(cells, [](auto cell) {
          return is_figure(cell) && is_digit(cell.back()) && parse_quantity(cell);
        })) {
      groups.clear();
      if (rows.width() == 0) throw Error("this row has no header above it");
      // Before it has any rate, pcp-dstat writes too few empty cells, and so shifts the others.
      if (std::exchange(is_first_row, false) && cells.size() < rows.width()) return;
      while (cells.size() > rows.width() && cells.back().empty()) cells.pop_back();
      check_cell_count(cells.size(), rows.width());
      return rows.add(cells);
    }
    if (groups.empty()) return groups.assign(cells.begin(), cells.end());

    while (cells.back().empty()) cells.pop_back();
    std::vector<DstatColumn> columns;
    std::string group;
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (i < groups.size() && !groups[i].empty()) group = groups[i].substr(0, 200);
      columns.push_back({group, std::string(cells[i])});
    }
    rows.set_columns(std::move(columns));
    is_first_row = true;
    groups.clear();
  });
}

}  // namespace

Parser dstat_csv_parser(Document& document) {
  const auto splitter = splitter_of(document, [](const Cells& cells) {
    return cells[0] == "Cmdline:" && std::ranges::count(cells, "Date:") > 0;
  });
  if (!splitter) return nullptr;
  return [&document, found = *splitter](Pass& pass) { read_dstat_csv(document, found, pass); };
}

}  // namespace foreload
