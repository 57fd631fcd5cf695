// Windows' Performance Monitor, `typeperf` and `relog`. The number is the minutes behind UTC.
//
//   "(PDH-CSV 4.0) (Pacific Standard Time)(480)","\\WEB-1\Memory\Available MBytes"
//   "01/24/2024 09:30:00.213","5154"

#include "offline/reader/formats/formats.hpp"

namespace foreload {
namespace {

bool is_perfmon_header(const Cells& cells) {
  return cells.size() > 1 && cells[0].starts_with("(PDH-") && cells[0].size() < 200;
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
  Cells cells;
  each_line(document, [&](std::string_view line) {
    splitter.split(line, cells);
    if (is_perfmon_header(cells)) {
      clock.set_header_zone(zone_of_bias(cells[0]));
      counters = numbered({cells.begin(), cells.end()});
      return;
    }
    if (counters.empty() || cells[0].empty() || !is_digit(cells[0][0]))
      return;  // typeperf's goodbye
    // A counter's path has backslashes. The collector's description, which comes last, has none.
    const bool described = counters.back().find('\\') == std::string::npos;
    if (described && cells.size() + 1 == counters.size()) cells.emplace_back();
    check_cell_count(cells.size(), counters.size());
    const double time = clock.require(cells[0]);
    for (std::size_t i = 1; i < cells.size(); ++i) pass.add({"", counters[i]}, time, cells[i]);
  });
}

}  // namespace

Parser perfmon_parser(Document& document) {
  const auto splitter = splitter_of(document, is_perfmon_header);
  if (!splitter) return nullptr;
  return [&document, found = *splitter](Pass& pass) { read_perfmon(document, found, pass); };
}

}  // namespace foreload
