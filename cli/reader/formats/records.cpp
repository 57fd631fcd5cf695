#include "cli/reader/formats/records.hpp"

#include <algorithm>

#include "cli/reader/formats/json.hpp"

namespace foreload {
namespace {

constexpr std::size_t max_fields = 1000;

using UseRecord = std::function<void(const Record&)>;

Record named_by(const Cells& header) {
  Record record;
  if (header.size() <= max_fields)
    std::ranges::transform(header, std::back_inserter(record.names), field_name);
  return record;
}

/// The members of inner objects are fields too, after those of the outer one.
void use_object(const nlohmann::json& object, const UseRecord& use) {
  Record record;
  std::vector<std::string> cells;
  std::vector<const nlohmann::json*> objects{&object};
  for (std::size_t i = 0; i < objects.size(); ++i) {
    for (const auto& [key, value] : objects[i]->get_ref<const nlohmann::json::object_t&>()) {
      if (value.is_object()) objects.push_back(&value);
      if (value.is_structured()) continue;
      record.names.push_back(field_name(key));
      cells.push_back(cell_of(value));
    }
  }
  record.cells.assign(cells.begin(), cells.end());
  use(record);
}

EachRecord json_records(const Document& document, const RecordMarks& marks) {
  return [&document, lists = marks.lists](const UseRecord& use) {
    each_object(document, [&](const nlohmann::json& object) {
      const auto list = std::ranges::find_if(lists, [&](auto key) { return object.contains(key); });
      if (list == lists.end()) return use_object(object, use);
      for (const nlohmann::json& item : object[*list]) use_object(item, use);
    });
  };
}

/// A comment, a rule, or a database's count of the rows.
bool is_remark(std::string_view line) {
  return line.starts_with('#') || is_rule(line) ||
         (line.starts_with('(') && (line.ends_with(" rows)") || line.ends_with(" row)")));
}

/// Unlike a row of units or of totals, it has a time.
bool is_record(std::string_view line, const Cells& cells) {
  const auto is_time = [](std::string_view cell) {
    return parse_stamp(cell) || spells_unix_time(cell);
  };
  return std::ranges::any_of(line, is_digit) &&
         (!is_summary(cells) || std::ranges::any_of(cells, is_time));
}

/// Reads the rows under a header, or under names that are not written. A header may come again,
/// and in another order.
class RowReader {
 public:
  RowReader(RecordMarks marks, Splitter splitter, std::size_t titles, FieldNames names)
      : marks_(std::move(marks)),
        splitter_(std::move(splitter)),
        titles_(titles),
        record_{std::move(names)} {}

  void read(std::string_view line, const UseRecord& use) {
    if (titles_ > 0) {
      --titles_;
      return;
    }
    if (is_remark(line)) return;
    Cells& cells = record_.cells;
    splitter_.split(line, cells);
    if (!take_header() && is_record(line, cells)) {
      while (cells.size() > record_.names.size() && cells.back().empty()) cells.pop_back();
      if (has_header_) check_cell_count(cells.size(), record_.names.size());
      use(record_);
    }
  }

  [[nodiscard]] bool has_quotes() const {
    return splitter_.separator == ',' || splitter_.separator == ';';
  }

 private:
  bool take_header() {
    const auto starts_with_digit = [](auto cell) { return !cell.empty() && is_digit(cell[0]); };
    if (has_header_ && std::ranges::any_of(record_.cells, starts_with_digit)) return false;
    Record header = named_by(record_.cells);
    if (!marks_.named(header)) return false;
    record_.names = std::move(header.names);
    while (record_.names.back().empty()) record_.names.pop_back();
    has_header_ = true;
    return true;
  }

  RecordMarks marks_;
  Splitter splitter_;
  std::size_t titles_;  ///< lines before the table
  Record record_;
  bool has_header_ = false;
};

EachRecord table_records(Document& document, const RowReader& fresh) {
  return [&document, fresh](const UseRecord& use) {
    RowReader reader = fresh;
    each_line(
        document, [&](std::string_view line) { reader.read(line, use); }, reader.has_quotes());
  };
}

}  // namespace

std::string field_name(std::string_view written) {
  std::string name = lowercase(written);
  std::erase_if(name, [](char c) { return c == '_' || c == ' '; });
  return name;
}

bool Record::has(std::string_view name) const {
  return std::ranges::find(names, name) != names.end();
}

bool Record::has_any(const FieldNames& wanted) const {
  return std::ranges::find_first_of(wanted, names) != wanted.end();
}

std::string_view Record::operator[](std::string_view name) const {
  const auto found = std::ranges::find(names, name);
  return found == names.end() ? ""
                              : cell_at(cells, static_cast<std::size_t>(found - names.begin()));
}

std::string_view Record::first_of(const FieldNames& wanted) const {
  const auto name = std::ranges::find_first_of(wanted, names);
  return name == wanted.end() ? "" : (*this)[*name];
}

EachRecord find_records(Document& document, const RecordMarks& marks) {
  if (document.is_json) {
    Record keys;
    std::ranges::transform(first_keys(document), std::back_inserter(keys.names), field_name);
    return marks.named(keys) ? json_records(document, marks) : nullptr;
  }
  if (!document.options.keys.empty()) return nullptr;

  constexpr std::size_t max_titles = 8;
  const auto& head = document.head;
  Cells cells;
  for (std::size_t i = 0; i < head.size() && i <= max_titles; ++i) {
    std::vector<Splitter> splitters{{','}, {';'}, {'\t'}, {'|'}};
    if (i + 1 < head.size() && is_rule(head[i + 1].text))
      splitters.push_back(Splitter::ruled_by(head[i + 1].text));
    splitters.push_back({' '});
    for (const Splitter& splitter : splitters) {
      splitter.split(head[i].text, cells);
      if (marks.named(named_by(cells))) return table_records(document, {marks, splitter, i, {}});
      while (cells.size() > marks.unwritten_names.size() && cells.back().empty()) cells.pop_back();
      if (i == 0 && marks.is_first_row && !document.options.time_column &&
          marks.is_first_row(cells))
        return table_records(document, {marks, splitter, 0, marks.unwritten_names});
    }
  }
  return nullptr;
}

}  // namespace foreload
