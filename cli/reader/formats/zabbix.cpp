// Zabbix's history and trends: its tables, its real-time export, and the answers of its API.
//
//   itemid,clock,value,ns
//   {"host":{"host":"web-1"},"itemid":30400,"name":"CPU
//   utilization","clock":1724166000,"value":65.4}

#include "cli/reader/formats/formats.hpp"
#include "cli/reader/formats/records.hpp"

namespace foreload {

Parser zabbix_parser(Document& document) {
  static const FieldNames measured{"value", "value_min", "value_avg", "value_max",
                                   "min",   "avg",       "max"};
  const auto named = [](const Record& names) {
    return names.has("itemid") && names.has("clock") && names.has_any({"value", "valueavg", "avg"});
  };
  const EachRecord each = find_records(document, {named, {"result"}});
  if (!each) return nullptr;
  return [each](Pass& pass) {
    TimeColumn clock = pass.clock();
    each([&](const Record& item) {
      if (is_one_of(item["type"], {"1", "2", "4", "5"})) return;  // text of one kind or another
      const double time = clock.require(item["clock"]);
      const std::string owner =
          joined({item["host"], item.first_of({"name", "key"}), item["itemid"]});
      for (const std::string& field : measured) {
        if (const std::string name = field_name(field); item.has(name))
          pass.add({owner, field}, time, item[name]);
      }
    });
  };
}

}  // namespace foreload
