// The answer to a Flux query: CSV with or without its annotations, or the tables that `influx
// query` prints. Each table may have other columns.
//
//   #group,false,false,false,false,true,true
//   ,result,table,_time,_value,_field,host
//   ,,0,2024-03-19T10:00:00Z,31.7,usage_user,web-1

#include <algorithm>
#include <map>

#include "cli/reader/formats/formats.hpp"

namespace foreload {
namespace {

bool is_flux_header(const Cells& cells) {
  const auto has = [&](std::string_view name) { return std::ranges::count(cells, name) > 0; };
  return has("_time:time") ||
         (has("_time") && (has("table") || has("_field") || has("_measurement")));
}

class FluxReader {
 public:
  FluxReader(Splitter splitter, Pass& pass)
      : splitter_(std::move(splitter)), pass_(pass), clock_(pass.clock()) {}

  void read(std::string_view line) {
    if (line.starts_with("Result: ")) result_ = trim(line.substr(8));
    if (line.starts_with("Result: ") || line.starts_with("Table: ")) {
      splitter_ = {' '};
      return;
    }
    if (is_rule(line)) {
      splitter_ = Splitter::ruled_by(line);
      return;
    }
    splitter_.split(line, cells_);
    if (std::ranges::all_of(cells_, &std::string_view::empty)) return;
    if (cells_[0] == "#datatype") types_.assign(cells_.begin(), cells_.end());
    if (cells_[0] == "#default") result_ = cell_at(cells_, 1);
    if (cells_[0].starts_with('#')) return;
    if (is_flux_header(cells_)) return read_header();
    if (cell_at(cells_, 1) == "error") throw Error("InfluxDB reports an error below this line");
    if (!columns_.empty()) read_row();
  }

 private:
  enum class Role : std::uint8_t { time, result, tag, value, tag_or_value, unused };

  struct Column {
    std::string name;
    Role role;
  };

  void read_header() {
    const bool pivoted =
        std::ranges::none_of(cells_, [](auto cell) { return take_until(cell, ':') == "_value"; });
    columns_.clear();
    for (std::string_view cell : cells_) {
      const std::string_view name =
          splitter_.separator == ' ' ? take_until(cell, ':') : std::exchange(cell, "");
      const std::string_view type =
          columns_.size() < types_.size() ? types_[columns_.size()] : cell;
      Role role = Role::tag;
      if (name == "_value" || (pivoted && type != "string"))
        role = type.empty() && pivoted ? Role::tag_or_value : Role::value;
      if (name == "_time") role = Role::time;
      if (name == "result") role = Role::result;
      if (is_one_of(name, {"", "table", "_start", "_stop"})) role = Role::unused;
      columns_.push_back({std::string(name), role});
    }
    is_untyped_pivot_ = pivoted && types_.empty() && splitter_.separator != ' ';
    types_.clear();
  }

  [[nodiscard]] Role role_at(std::size_t i) const {
    if (columns_[i].role != Role::tag_or_value) return columns_[i].role;
    return is_gap(cells_[i]) || parse_quantity(cells_[i]) ? Role::value : Role::tag;
  }

  void add_values(std::string_view owner, double time) {
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      const bool known_value = columns_[i].role == Role::value;
      if (known_value || (role_at(i) == Role::value && !cells_[i].empty()))
        pass_.add({owner, columns_[i].name}, time, cells_[i]);
    }
  }

  void read_row() {
    while (cells_.size() > columns_.size() && cells_.back().empty()) cells_.pop_back();
    check_cell_count(cells_.size(), columns_.size());
    double time = 0;
    std::string_view result = result_;
    std::string_view table;
    std::string owner;
    for (std::size_t i = 0; i < cells_.size(); ++i) {
      if (role_at(i) == Role::time) time = clock_.require(cells_[i]);
      if (cells_[i].empty()) continue;
      if (role_at(i) == Role::result) result = cells_[i];
      if (columns_[i].name == "table") table = cells_[i];
      if (role_at(i) == Role::tag)
        append_tag(owner, columns_[i].name.starts_with('_') ? "" : columns_[i].name, cells_[i]);
    }
    if (result != "_result") append_tag(owner, "", result);
    // With no annotations, a tag that is a number looks like a field. Only its table tells.
    if (is_untyped_pivot_ && tables_.try_emplace(owner, table).first->second != table)
      append_tag(owner, "table", table);
    add_values(owner, time);
  }

  Splitter splitter_;
  Pass& pass_;
  TimeColumn clock_;
  std::vector<std::string> types_;  ///< of the next header's columns
  std::string result_;
  bool is_untyped_pivot_ = false;
  std::map<std::string, std::string> tables_;  ///< by owner, the first that had it
  std::vector<Column> columns_;
  Cells cells_;
};

}  // namespace

Parser influxdb_flux_parser(Document& document) {
  const auto splitter = splitter_of(document, is_flux_header);
  if (!splitter || document.options.time_column.value_or("_time") != "_time") return nullptr;
  return [&document, found = *splitter](Pass& pass) {
    FluxReader reader(found, pass);
    each_line(document, [&](std::string_view line) { reader.read(line); });
  };
}

}  // namespace foreload
