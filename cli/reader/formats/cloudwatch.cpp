// The JSON of `aws cloudwatch get-metric-data` and `get-metric-statistics`.

#include "cli/reader/formats/formats.hpp"
#include "cli/reader/formats/json.hpp"

namespace foreload {
namespace {

void read_metric_data(const nlohmann::json& answer, TimeColumn& clock, Pass& pass) {
  for (const auto& result : items_of(answer, "MetricDataResults")) {
    const auto& times = items_of(result, "Timestamps");
    const auto& values = items_of(result, "Values");
    const std::string id = cell_of(result, "Id");
    const std::string label = cell_of(result, "Label");
    if (times.size() != values.size())
      throw Error("{} has {} times for {} values", quote(label), times.size(), values.size());
    for (std::size_t i = 0; i < times.size(); ++i)
      pass.add({id, label}, clock.require(cell_of(times.at(i))), cell_of(values.at(i)));
  }
}

void read_metric_statistics(const nlohmann::json& answer, TimeColumn& clock, Pass& pass) {
  const std::string label = cell_of(answer, "Label");
  for (const auto& point : items_of(answer, "Datapoints")) {
    const double time = clock.require(cell_of(point, "Timestamp"));
    for (const char* const statistic : {"Average", "Sum", "Minimum", "Maximum", "SampleCount"}) {
      if (point.contains(statistic)) pass.add({label, statistic}, time, cell_of(point, statistic));
    }
    for (const auto& percentile : items_of(point, "ExtendedStatistics").items())
      pass.add({label, percentile.key()}, time, cell_of(percentile.value()));
  }
}

}  // namespace

Parser cloudwatch_parser(Document& document) {
  if (!has_key(document, "MetricDataResults") && !has_key(document, "Datapoints")) return nullptr;
  return [&document](Pass& pass) {
    TimeColumn clock = pass.clock();
    bool has_more = false;
    each_object(document, [&](const nlohmann::json& answer) {
      read_metric_data(answer, clock, pass);
      read_metric_statistics(answer, clock, pass);
      has_more = !cell_of(answer, "NextToken").empty();
    });
    if (has_more) document.remarks.warn("it has a NextToken, so CloudWatch has more pages of this");
  };
}

}  // namespace foreload
