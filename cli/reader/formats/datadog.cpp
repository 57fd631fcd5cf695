// Datadog: a widget's CSV, and the answers of both versions of its query API.
//
//   query,group,time,value
//   avg:system.cpu.user{*} by {host},host:api-1,2024-06-18T12:00:00.000Z,46.05

#include "cli/reader/formats/formats.hpp"
#include "cli/reader/formats/json.hpp"
#include "cli/reader/formats/records.hpp"

namespace foreload {
namespace {

void read_datadog_v1(const nlohmann::json& answer, TimeColumn& clock, Pass& pass) {
  for (const auto& series : items_of(answer, "series")) {
    std::string name = cell_of(series, "expression");
    if (name.empty()) name = joined({cell_of(series, "metric"), cell_of(series, "scope")});
    for (const auto& point : items_of(series, "pointlist"))
      pass.add({name, "value"}, clock.require(cell_of(point.at(0))), cell_of(point.at(1)));
  }
}

void read_datadog_v2(const nlohmann::json& table, TimeColumn& clock, Pass& pass) {
  for (std::size_t i = 0; i < items_of(table, "series").size(); ++i) {
    const auto& series = table.at("series").at(i);
    std::string name = "query " + cell_of(series, "query_index");
    for (const auto& tag : items_of(series, "group_tags")) append_tag(name, "", cell_of(tag));
    std::size_t step = 0;
    for (const auto& value : table.at("values").at(i))
      pass.add({name, "value"}, clock.require(cell_of(table.at("times").at(step++))),
               cell_of(value));
  }
}

}  // namespace

Parser datadog_parser(Document& document) {
  if (has_key(document, "pointlist") || has_key(document, "group_tags")) {
    return [&document](Pass& pass) {
      TimeColumn clock = pass.clock();
      each_object(document, [&](const nlohmann::json& answer) {
        read_datadog_v1(answer, clock, pass);
        read_datadog_v2(items_of(items_of(answer, "data"), "attributes"), clock, pass);
      });
    };
  }
  const EachRecord each = find_records(document, {[](const Record& names) {
                                         return names.names.size() == 4 && names.has("query") &&
                                                names.has("group") && names.has("time") &&
                                                names.has("value");
                                       }});
  if (!each) return nullptr;
  return [each](Pass& pass) {
    TimeColumn clock = pass.clock();
    each([&](const Record& row) {
      pass.add({joined({row["query"], row["group"]}), "value"}, clock.require(row["time"]),
               row["value"]);
    });
  };
}

}  // namespace foreload
