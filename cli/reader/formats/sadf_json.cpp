// `sadf -j`, and the JSON of iostat and mpstat: for each time, sections that hold figures or
// devices.
//
//   {"sysstat": {"hosts": [{"nodename": "web-1", "statistics": [
//     {"timestamp": {"date": "2024-03-21", "time": "06:10:01", "utc": 1},
//      "cpu-load": [{"cpu": "all", "user": 39.75}], "memory": {"memfree": 1153595}}]}]}}

#include "cli/reader/formats/formats.hpp"
#include "cli/reader/formats/json.hpp"

namespace foreload {
namespace {

/// A figure's owner is its section, and the texts that stand beside it.
void add_sections(Pass& pass, std::string_view host, double time, const nlohmann::json& report) {
  std::vector<std::pair<std::string_view, const nlohmann::json*>> waiting{{"", &report}};
  for (std::size_t i = 0; i < waiting.size(); ++i) {
    const auto [section, part] = waiting[i];
    std::string owner = joined({host, section});
    for (auto item = part->begin(); item != part->end(); ++item) {
      const std::string_view key = part->is_object() ? item.key() : section;
      if (key == "timestamp") continue;
      if (item->is_structured()) waiting.emplace_back(key, &*item);
      if (item->is_string()) append_tag(owner, "", item->get_ref<const std::string&>());
    }
    for (auto item = part->begin(); part->is_object() && item != part->end(); ++item) {
      if (item->is_number())
        pass.add({owner, item.key()}, time, item->get<double>(), Dimension::none);
    }
  }
}

std::string time_text(const nlohmann::json& stamp) {
  if (!stamp.is_object()) return cell_of(stamp);
  const bool in_utc = cell_of(stamp, "utc") == "1" || cell_of(stamp, "tz") == "UTC";
  return joined({cell_of(stamp, "date"), cell_of(stamp, "time"), in_utc ? "UTC" : ""});
}

}  // namespace

Parser sadf_json_parser(Document& document) {
  if (!has_key(document, "sysstat")) return nullptr;
  return [&document](Pass& pass) {
    TimeColumn clock = pass.clock();
    each_object(document, [&](const nlohmann::json& object) {
      for (const nlohmann::json& host : items_of(object.at("sysstat"), "hosts")) {
        for (const nlohmann::json& report : items_of(host, "statistics")) {
          if (report.empty()) continue;  // the first after a restart
          add_sections(pass, cell_of(host, "nodename"),
                       clock.require(time_text(report.at("timestamp"))), report);
        }
      }
    });
  };
}

}  // namespace foreload
