// The answer to an InfluxQL query, as the `influx` shell prints it or as JSON. Its CSV is plain
// delimited text.
//
//   name: cpu
//   tags: host=app-1
//   time                mean
//   ----                ----
//   1713772800000000000 32.409494

#include "cli/reader/elapsed.hpp"
#include "cli/reader/formats/formats.hpp"
#include "cli/reader/formats/json.hpp"

namespace foreload {
namespace {

/// The first cell is the time. `SELECT *` gives the tags among the rest, and fields of prose too.
void add_influxql_row(Pass& pass, double time, std::string owner,
                      const std::vector<std::string>& columns, const Cells& cells) {
  check_cell_count(cells.size(), columns.size());
  const auto is_number = [](std::string_view cell) { return to_number<double>(cell).has_value(); };
  for (std::size_t i = 1; i < cells.size(); ++i) {
    const std::string_view cell = cells[i];
    if (!is_number(cell) && !is_gap(cell) && !is_one_of(cell, {"true", "false"}) &&
        !parse_elapsed(cell))
      append_tag(owner, columns[i], cell);
  }
  for (std::size_t i = 1; i < cells.size(); ++i) {
    if (is_number(cells[i])) pass.add({owner, columns[i]}, time, cells[i]);
  }
}

void read_influx_shell(Document& document, Pass& pass) {
  TimeColumn clock = pass.clock();
  std::string name;
  std::string tags;
  std::vector<std::string> columns;
  Splitter splitter{' '};
  Cells cells;
  each_line(document, [&](std::string_view line) {
    split_words(line, cells);
    if (cells[0] == "name:") {
      name = trim(trim(line).substr(5));
      tags.clear();
    } else if (cells[0] == "tags:") {
      tags = trim(trim(line).substr(5));
      std::erase(tags, ',');
    } else if (cells[0] == "time") {
      columns.assign(cells.begin(), cells.end());
      splitter = Splitter::ruled_by(line);
    } else if (!columns.empty() && is_digit(cells[0][0])) {
      if (cells.size() != columns.size()) splitter.split(line, cells);  // some are empty
      add_influxql_row(pass, clock.require(cells[0]), joined({name, tags}), columns, cells);
    }
  });
}

void add_influxql_series(const nlohmann::json& series, TimeColumn& clock, Pass& pass) {
  std::string owner = cell_of(series, "name");
  for (const auto& tag : items_of(series, "tags").items())
    append_tag(owner, tag.key(), cell_of(tag.value()));
  std::vector<std::string> columns;
  for (const auto& column : series.at("columns")) columns.push_back(cell_of(column));
  for (const auto& row : items_of(series, "values")) {
    std::vector<std::string> cells;
    for (const auto& cell : row) cells.push_back(cell_of(cell));
    if (cells.size() != columns.size()) throw Error("a row does not fit its columns");
    add_influxql_row(pass, clock.require(cell_of(row.at(0))), owner, columns,
                     {cells.begin(), cells.end()});
  }
}

void read_influx_json(const Document& document, Pass& pass) {
  TimeColumn clock = pass.clock();
  each_object(document, [&](const nlohmann::json& answer) {
    for (const auto& result : items_of(answer, "results")) {
      if (result.contains("error"))
        throw Error("InfluxDB says {}", quote(cell_of(result, "error")));
      for (const auto& series : items_of(result, "series"))
        add_influxql_series(series, clock, pass);
    }
  });
}

}  // namespace

Parser influxdb_query_parser(Document& document) {
  if (has_key(document, "results") &&
      (has_key(document, "columns") || has_key(document, "statement_id")))
    return [&document](Pass& pass) { read_influx_json(document, pass); };
  const auto header =
      std::ranges::adjacent_find(document.head, [](const auto& above, const auto& below) {
        return (above.text.starts_with("name: ") || above.text.starts_with("tags: ") ||
                is_rule(above.text)) &&
               (below.text.starts_with("time ") || below.text.starts_with("time\t"));
      });
  const bool named = std::ranges::any_of(
      document.head, [](const auto& line) { return line.text.starts_with("name: "); });
  if (header == document.head.end() || !named) return nullptr;
  return [&document](Pass& pass) { read_influx_shell(document, pass); };
}

}  // namespace foreload
