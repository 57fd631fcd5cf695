// k6's `--out csv` and `--out json`. Each metric is a series, and so is its part for each request
// name.
//
//   metric_name,timestamp,metric_value,method,name,status
//   http_req_duration,1729606200,144.195000,GET,https://shop.example/items,200

#include <set>

#include "cli/reader/elapsed.hpp"
#include "cli/reader/formats/formats.hpp"
#include "cli/reader/formats/records.hpp"

namespace foreload {
namespace {

/// With more, they are URLs that each hold an id.
constexpr std::size_t max_request_names = 100;

bool has_few_request_names(const EachRecord& each) {
  std::set<std::string> names;
  each([&](const Record& point) {
    if (point["type"] != "Metric" && !point["name"].empty() && names.size() <= max_request_names)
      names.emplace(point["name"]);
  });
  return names.size() > 1 && names.size() <= max_request_names;
}

void add_k6_point(const Record& point, const Label& label, double time, bool as_run, Pass& pass) {
  const std::string_view cell = point.first_of({"metricvalue", "value"});
  if (!as_run) return pass.add(label, time, cell);
  if (!point.first_of({"metricname", "metric"}).ends_with("_duration")) return;
  const auto milliseconds = parse_quantity(cell);
  if (!milliseconds) throw Error("{} is not a duration", quote(cell));
  const bool failed = point["expectedresponse"] == "false";
  pass.add(label, time, failed ? NAN : scaled_duration(milliseconds->value(), 1e-3),
           Dimension::time);
}

}  // namespace

Parser k6_parser(Document& document) {
  const EachRecord each = find_records(
      document, {[&document](const Record& names) {
        return document.is_json ? names.has("metric") && names.has("type") && names.has("data") &&
                                      names.has("time")
                                : names.has("metricname") && names.has("metricvalue") &&
                                      names.has("timestamp") &&
                                      names.has_any({"check", "extratags", "scenario", "proto"});
      }});
  if (!each) return nullptr;
  return [each, by_name = has_few_request_names(each), runs = document.options.runs](Pass& pass) {
    TimeColumn clock = pass.clock();
    each([&](const Record& point) {
      if (point["type"] == "Metric") return;  // a declaration
      const double time = clock.require(point.first_of({"timestamp", "time"}));
      const std::string_view metric = point.first_of({"metricname", "metric"});
      const bool named = by_name && !point["name"].empty();
      if (named)
        add_k6_point(point, {joined({metric, point["name"]}), "metric_value"}, time, runs, pass);
      if (!named || !runs) add_k6_point(point, {metric, "metric_value"}, time, runs, pass);
    });
  };
}

}  // namespace foreload
