#include <future>
#include <map>

#include "cli/plan/resources.hpp"
#include "core/runtime/clock.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

/// A kind of thing that an exporter reports the free part of.
struct ResourceKind {
  std::string_view name;  ///< of what is used
  std::string_view noun;  ///< for people
  Dimension dimension;
  std::string_view free;  ///< the metric
  /// PromQL, where `NOW(metric)` is a metric's newest value. It leaves out what cannot fill.
  std::string_view capacity;
};

// As `df` does, a filesystem's capacity leaves out what is kept for root.
constexpr auto resource_kinds = std::to_array<ResourceKind>({
    {"filesystem_used", "", Dimension::bytes, "node_filesystem_avail_bytes",
     "(NOW(node_filesystem_size_bytes) - NOW(node_filesystem_free_bytes) + "
     "NOW(node_filesystem_avail_bytes)"
     " or NOW(node_filesystem_size_bytes)) > 0 unless NOW(node_filesystem_readonly) == 1"},
    {"filesystem_inodes_used", "inodes", Dimension::none, "node_filesystem_files_free",
     "NOW(node_filesystem_files) > 0 unless NOW(node_filesystem_readonly) == 1"},
    {"memory_used", "memory", Dimension::bytes, "node_memory_MemAvailable_bytes",
     "NOW(node_memory_MemTotal_bytes) > 0"},
    {"volume_used", "", Dimension::bytes, "kubelet_volume_stats_available_bytes",
     "(NOW(kubelet_volume_stats_used_bytes) + NOW(kubelet_volume_stats_available_bytes)"
     " or NOW(kubelet_volume_stats_capacity_bytes)) > 0"},
    {"volume_inodes_used", "inodes", Dimension::none, "kubelet_volume_stats_inodes_free",
     "NOW(kubelet_volume_stats_inodes) > 0"},
});

/// Pseudo filesystems, and those that can only be read.
constexpr std::string_view unplanned_types =
    "autofs|binfmt_misc|bpf|cgroup2?|configfs|cramfs|debugfs|devpts|devtmpfs|efivarfs|erofs|"
    "fuse[.](gvfsd-fuse|lxcfs|portal|snapfuse)|fusectl|hugetlbfs|iso9660|mqueue|nsfs|overlay|proc|"
    "procfs|pstore|ramfs|rootfs|rpc_pipefs|securityfs|selinuxfs|squashfs|sysfs|tmpfs|tracefs|udf";

/// A series with no sample for so long is gone.
constexpr Duration max_silence = std::chrono::days(1);

std::string over_time(std::string_view function, std::string_view metric, Duration window,
                      Duration offset = {}) {
  const std::string values = fmt::format(
      R"({}_over_time({}{{fstype!~"{}"}}[{}]{}))", function, metric, unplanned_types,
      format_duration(window), offset > Duration() ? " offset " + format_duration(offset) : "");
  // A volume is the same on whichever node mounts it.
  return metric.starts_with("kubelet_")
             ? fmt::format("min without (instance, node, metrics_path) ({})", values)
             : values;
}

std::string with_newest_values(std::string_view promql) {
  constexpr std::string_view mark = "NOW(";
  std::string written;
  for (std::size_t at = 0; (at = promql.find(mark)) != std::string_view::npos;) {
    written += promql.substr(0, at);
    promql.remove_prefix(at + mark.size());
    written += over_time("last", take_until(promql, ')'), max_silence);
  }
  return written += promql;
}

/// Such as `web1:9100 /var inodes`.
std::string title_of(const Labels& labels, std::string_view noun) {
  std::string title;
  for (const auto* const wanted :
       {"cluster", "instance", "namespace", "persistentvolumeclaim", "mountpoint"}) {
    const auto label = std::ranges::find(labels, wanted, &Labels::value_type::first);
    if (label != labels.end()) title += label->second + ' ';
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
      values[series.labels_without_name()] = series.samples.back().value;
  }
  return values;
}

/// The least that was free in each step, so that a short nightly peak counts. The steps are counted
/// back from the end, since a last one that was cut short would look like a change of pace. A
/// server answers on multiples of the step, so all but the last are asked for with an offset.
std::map<Labels, std::vector<Sample>> least_free(const ResourceKind& kind, RemoteQuery range,
                                                 double end, Duration step, const Log& log) {
  const Duration offset = step - std::chrono::round<Duration>(Seconds(end)) % step;
  range.promql = over_time("min", kind.free, step, offset);
  std::map<Labels, std::vector<Sample>> found;
  for (QuerySeries& series : read_prometheus(range, step, log)) {
    for (Sample& sample : series.samples) sample.time -= Seconds(offset).count();
    found[series.labels_without_name()] = std::move(series.samples);
  }
  for (const auto& [labels, least] : values_at_end(range, over_time("min", kind.free, step), log))
    found[labels].push_back({end, least});
  return found;
}

std::vector<FiniteResource> discover_kind(const ResourceKind& kind, RemoteQuery range, double end,
                                          Duration step, const Log& log) {
  range.end = end;
  const auto capacities = values_at_end(range, with_newest_values(kind.capacity), log);
  if (capacities.empty()) return {};
  const auto free_now = values_at_end(range, over_time("last", kind.free, max_silence), log);

  std::vector<FiniteResource> resources;
  for (auto& [labels, samples] : least_free(kind, range, end, step, log)) {
    if (!capacities.contains(labels) || !free_now.contains(labels) ||
        std::ranges::all_of(samples, [](Sample sample) { return std::isnan(sample.value); }))
      continue;
    const double capacity = capacities.at(labels);
    if (samples.back().time == end) samples.push_back({end, free_now.at(labels)});
    for (Sample& sample : samples) sample.value = capacity - sample.value;
    const std::string name =
        printable(Signal{std::string(kind.name), Unit::value, labels}.selector());
    resources.push_back({{range.server.url.shown(), name, step, std::move(samples), kind.dimension},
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
  asked.reserve(resource_kinds.size());
  for (const ResourceKind& kind : resource_kinds)
    asked.push_back(std::async(std::launch::async, discover_kind, kind, server, end, step, log));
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
