// Windows' Performance Monitor, `typeperf` and `relog`. The number is the minutes behind UTC.
//
//   "(PDH-CSV 4.0) (Pacific Standard Time)(480)","\\WEB-1\Memory\Available MBytes"
//   "01/24/2024 09:30:00.213","5154"

#include <algorithm>

#include "cli/reader/formats/formats.hpp"

namespace foreload {
namespace {

bool heads_the_times(std::string_view cell) {
  return is_one_of(cell.substr(0, 8), {"(PDH-CSV", "(PDH-TSV"});
}

bool is_perfmon_header(const Cells& cells) {
  return cells.size() > 1 && std::ranges::any_of(cells, heads_the_times);
}

/// Empty if it gives none, as typeperf's screen does not.
std::string zone_of_bias(std::string_view title) {
  title.remove_prefix(title.rfind('(') + 1);
  const auto behind = to_number<short>(take_until(title, ')'));
  if (!behind) return "";
  const int minutes = std::abs(*behind);
  return fmt::format("{}{:02}:{:02}", *behind > 0 ? '-' : '+', minutes / 60, minutes % 60);
}

void read_perfmon(Document& document, const Splitter& splitter, Pass& pass) {
  TimeColumn clock = pass.clock(DateOrder::mdy);
  std::vector<std::string> counters;
  std::size_t times = 0;
  Cells cells;
  each_line(document, [&](std::string_view line) {
    splitter.split(line, cells);
    if (is_perfmon_header(cells)) {
      times =
          static_cast<std::size_t>(std::ranges::find_if(cells, heads_the_times) - cells.begin());
      clock.set_header_zone(zone_of_bias(cells[times]));
      counters = numbered({cells.begin(), cells.end()});
      return;
    }
    // typeperf ends with a few words.
    if (counters.empty() || std::ranges::none_of(cell_at(cells, times), is_digit)) return;
    // A counter's path has backslashes. The collector's description, which comes last, has none.
    const bool described = counters.back().find('\\') == std::string::npos;
    if (described && cells.size() + 1 == counters.size()) cells.emplace_back();
    check_cell_count(cells.size(), counters.size());
    const double time = clock.require(cells[times]);
    for (std::size_t i = 0; i < cells.size(); ++i) {
      if (i != times) pass.add({"", counters[i]}, time, cells[i]);
    }
  });
}

}  // namespace

Parser perfmon_parser(Document& document) {
  const auto splitter = splitter_of(document, is_perfmon_header);
  if (!splitter) return nullptr;
  return [&document, found = *splitter](Pass& pass) { read_perfmon(document, found, pass); };
}

}  // namespace foreload
