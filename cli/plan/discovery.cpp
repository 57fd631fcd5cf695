#include <future>
#include <map>

#include "cli/plan/resources.hpp"
#include "collectors/query/resources.hpp"
#include "core/runtime/clock.hpp"
#include "core/text/encoding.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

/// A series with no sample for so long is gone.
constexpr Duration max_silence = std::chrono::days(1);

/// Such as `web1:9100 /var inodes`.
std::string title_of(const Labels& labels, std::string_view noun) {
  std::string title;
  for (const auto* const wanted :
       {"cluster", "instance", "namespace", "persistentvolumeclaim", "mountpoint"}) {
    if (const auto value = find_label(labels, wanted)) title.append(*value) += ' ';
  }
  return printable(trim(title += noun));
}

/// Each series' value at the end of the range.
std::map<Labels, double> values_at_end(const RemoteQuery& range, std::string promql,
                                       const Log& log) {
  std::map<Labels, double> values;
  for (const QuerySeries& series : read_prometheus({range.server, std::move(promql), {}, range.end},
                                                   std::chrono::seconds(1), log)) {
    if (!series.samples.empty() && !std::isnan(series.samples.back().value))
      values[series.signal().labels] = series.samples.back().value;
  }
  return values;
}

/// The least that was free in each step, so that a short nightly peak counts. The steps are counted
/// back from the end, since a last one that was cut short would look like a change of pace. A
/// server answers on multiples of the step, so all but the last are asked for with an offset.
std::map<Labels, std::vector<Sample>> least_free(const ExportedResource& kind, RemoteQuery range,
                                                 double end, Duration step, const Log& log) {
  const Duration offset = step - std::chrono::round<Duration>(Seconds(end)) % step;
  range.promql = kind.free_query("min", step, offset);
  std::map<Labels, std::vector<Sample>> found;
  for (QuerySeries& series : read_prometheus(range, step, log)) {
    for (Sample& sample : series.samples) sample.time -= Seconds(offset).count();
    found[series.signal().labels] = std::move(series.samples);
  }
  for (const auto& [labels, least] : values_at_end(range, kind.free_query("min", step), log))
    found[labels].push_back({end, least});
  return found;
}

std::vector<FiniteResource> discover_kind(const ExportedResource& kind, RemoteQuery range,
                                          double end, Duration step, const Log& log) {
  range.end = end;
  const auto capacities = values_at_end(range, kind.capacity_query(max_silence), log);
  if (capacities.empty()) return {};
  const auto free_now = values_at_end(range, kind.free_query("last", max_silence), log);

  std::vector<FiniteResource> resources;
  for (auto& [labels, samples] : least_free(kind, range, end, step, log)) {
    if (!capacities.contains(labels) || !free_now.contains(labels) ||
        std::ranges::all_of(samples, [](Sample sample) { return std::isnan(sample.value); }))
      continue;
    const double capacity = capacities.at(labels);
    if (samples.back().time == end) samples.push_back({end, free_now.at(labels)});
    for (Sample& sample : samples) sample.value = capacity - sample.value;
    resources.push_back({{range.server.url.shown(),
                          {std::string(kind.name), kind.unit, labels},
                          step,
                          std::move(samples),
                          kind.unit == Unit::bytes ? Dimension::bytes : Dimension::none},
                         {capacity},
                         title_of(labels, kind.noun)});
  }
  return resources;
}

}  // namespace

std::vector<FiniteResource> discover_resources(const RemoteQuery& server, Duration step,
                                               const Log& log) {
  const double end = std::floor(server.end.value_or(unix_now()));
  std::vector<std::future<std::vector<FiniteResource>>> asked;
  for (const ExportedResource& kind : exported_resources()) {
    if (kind.kind == SignalKind::level)
      asked.push_back(std::async(std::launch::async, discover_kind, kind, server, end, step, log));
  }
  std::vector<FiniteResource> resources;
  for (auto& answer : asked) std::ranges::move(answer.get(), std::back_inserter(resources));
  if (resources.empty()) {
    throw Error(
        "{} has no filesystem, memory or volume from node_exporter or the kubelet in the last "
        "day; give --query, with --capacity or --capacity-query",
        server.server.url.shown());
  }
  return resources;
}

}  // namespace foreload
