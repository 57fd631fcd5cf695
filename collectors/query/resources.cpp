#include "collectors/query/resources.hpp"

#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

// As in `df`, a filesystem's capacity leaves out what is kept for root. As in the agent's own
// `cpu`, time spent waiting for I/O is idle.
constexpr auto resource_table = std::to_array<ExportedResource>({
    {"filesystem_used", "", Unit::bytes, SignalKind::level, "node_filesystem_avail_bytes",
     "(NOW(node_filesystem_size_bytes) - NOW(node_filesystem_free_bytes) + "
     "NOW(node_filesystem_avail_bytes)"
     " or NOW(node_filesystem_size_bytes)) > 0 unless NOW(node_filesystem_readonly) == 1"},
    {"filesystem_inodes_used", "inodes", Unit::value, SignalKind::level,
     "node_filesystem_files_free",
     "NOW(node_filesystem_files) > 0 unless NOW(node_filesystem_readonly) == 1"},
    {"memory_used", "memory", Unit::bytes, SignalKind::level, "node_memory_MemAvailable_bytes",
     "NOW(node_memory_MemTotal_bytes) > 0"},
    {"volume_used", "", Unit::bytes, SignalKind::level, "kubelet_volume_stats_available_bytes",
     "(NOW(kubelet_volume_stats_used_bytes) + NOW(kubelet_volume_stats_available_bytes)"
     " or NOW(kubelet_volume_stats_capacity_bytes)) > 0"},
    {"volume_inodes_used", "inodes", Unit::value, SignalKind::level,
     "kubelet_volume_stats_inodes_free", "NOW(kubelet_volume_stats_inodes) > 0"},
    {"cpu", "CPU", Unit::ratio, SignalKind::load,
     R"(1 - avg without (cpu) (sum without (mode) (rate(node_cpu_seconds_total{mode=~"idle|iowait"}[5m]))))"},
});

/// Pseudo filesystems, and those that can only be read.
constexpr std::string_view unplanned_types =
    "autofs|binfmt_misc|bpf|cgroup2?|configfs|cramfs|debugfs|devpts|devtmpfs|efivarfs|erofs|"
    "fuse[.](gvfsd-fuse|lxcfs|portal|snapfuse)|fusectl|hugetlbfs|iso9660|mqueue|nsfs|overlay|proc|"
    "procfs|pstore|ramfs|rootfs|rpc_pipefs|securityfs|selinuxfs|squashfs|sysfs|tmpfs|tracefs|udf";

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

}  // namespace

std::string ExportedResource::free_query(std::string_view function, Duration window,
                                         Duration offset) const {
  return over_time(function, metric, window, offset);
}

std::string ExportedResource::capacity_query(Duration window) const {
  constexpr std::string_view mark = "NOW(";
  std::string written;
  std::string_view rest = capacity;
  for (std::size_t at = 0; (at = rest.find(mark)) != std::string_view::npos;) {
    written += rest.substr(0, at);
    rest.remove_prefix(at + mark.size());
    written += over_time("last", take_until(rest, ')'), window);
  }
  return written += rest;
}

std::string ExportedResource::share_query(Duration step) const {
  if (kind == SignalKind::load) return std::string(metric);
  // Prometheus looks back five minutes for a sample, so scrapes may be that far apart.
  const Duration window = std::max<Duration>(step, std::chrono::minutes(5));
  return fmt::format("1 - {} / ({})", free_query("min", window), capacity_query(window));
}

std::span<const ExportedResource> exported_resources() {
  return resource_table;
}

const ExportedResource& find_resource(std::string_view name) {
  std::vector<std::string_view> names;
  for (const ExportedResource& resource : resource_table) {
    if (resource.name == name) return resource;
    names.push_back(resource.name);
  }
  throw Error("unknown resource {}; {}", quote(name), suggest(name, names));
}

}  // namespace foreload
