// Graphite's render API, with `format=csv`, `json` or `raw`.
//
//   servers.web-1.load,2024-05-14 09:00:00,1.42
//   [{"target": "servers.web-1.load", "datapoints": [[1.42, 1715677200]]}]
//   servers.web-1.load,1715677200,1715677320,60|1.42,None

#include "cli/reader/formats/formats.hpp"
#include "cli/reader/formats/json.hpp"
#include "cli/reader/formats/records.hpp"

namespace foreload {
namespace {

void read_graphite_json(const Document& document, Pass& pass) {
  TimeColumn clock = pass.clock();
  each_object(document, [&](const nlohmann::json& series) {
    const std::string target = cell_of(series, "target");
    for (const auto& point : series.at("datapoints"))
      pass.add({target, "value"}, clock.require(cell_of(point.at(1))), cell_of(point.at(0)));
  });
}

struct RawSeries {
  std::string_view target;
  double start;
  double step;
  std::string_view values;

  static std::optional<RawSeries> in(std::string_view line) {
    const std::size_t bar = line.rfind('|');
    std::string_view head = line.substr(0, bar);
    const auto take_last = [&] {
      const std::size_t comma = head.rfind(',');
      const auto number = to_number<std::uint32_t>(head.substr(comma + 1));
      head = head.substr(0, comma == std::string_view::npos ? 0 : comma);
      return static_cast<double>(number.value_or(0));
    };
    const double step = take_last();
    const double end = take_last();
    const double start = take_last();
    if (bar == std::string_view::npos || step == 0 || end < start || !is_recent_unix_time(start))
      return std::nullopt;
    return RawSeries{head, start, step, trim(line.substr(bar + 1))};
  }
};

void read_graphite_raw(Document& document, Pass& pass) {
  each_line(document, [&](std::string_view line) {
    auto series = RawSeries::in(line);
    if (!series) throw Error("{} is not like target,start,end,step|values", quote(line));
    for (double count = 0; !series->values.empty(); ++count) {
      pass.add({series->target, "value"}, series->start + count * series->step,
               take_until(series->values, ','));
    }
  });
}

bool is_graphite_row(const Cells& cells) {
  return cells.size() == 3 && cells[0].find_first_of(".(") != std::string_view::npos &&
         !parse_quantity(cells[0]) && !parse_stamp(cells[0]) &&
         parse_stamp(cells[1]).value_or(Stamp{}).second_of_day &&
         (is_gap(cells[2]) || parse_quantity(cells[2]));
}

}  // namespace

Parser graphite_parser(Document& document) {
  if (has_key(document, "datapoints"))
    return [&document](Pass& pass) { read_graphite_json(document, pass); };
  if (!document.head.empty() && RawSeries::in(document.head.front().text))
    return [&document](Pass& pass) { read_graphite_raw(document, pass); };
  const EachRecord each = find_records(document, {.named = [](const Record&) { return false; },
                                                  .unwritten_names = {"target", "time", "value"},
                                                  .is_first_row = is_graphite_row});
  if (!each) return nullptr;
  return [each](Pass& pass) {
    TimeColumn clock = pass.clock();
    each([&](const Record& row) {
      if (row.cells.size() != 2) check_cell_count(row.cells.size(), 3);
      pass.add({row["target"], "value"}, clock.require(row["time"]), row["value"]);
    });
  };
}

}  // namespace foreload
