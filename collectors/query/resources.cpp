#include "collectors/query/resources.hpp"

#include <fmt/format.h>

#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

/// Pseudo filesystems, and those that can only be read.
constexpr std::string_view filesystems =
    R"(fstype!~"autofs|binfmt_misc|bpf|cgroup2?|configfs|cramfs|debugfs|devpts|devtmpfs|efivarfs|)"
    R"(erofs|fuse[.](gvfsd-fuse|lxcfs|portal|snapfuse)|fusectl|hugetlbfs|iso9660|mqueue|nsfs|overlay|)"
    R"(proc|procfs|pstore|ramfs|rootfs|rpc_pipefs|securityfs|selinuxfs|squashfs|sysfs|tmpfs|tracefs|udf",)";

/// Virtual links claim a speed that is no limit, and carry what a real one does too.
constexpr std::string_view links =
    R"(device!~"lo|(veth|br|docker|cni|flannel|cali|cilium|lxc|tun|tap|virbr|vnet|vmbr|vxlan|vlan|)"
    R"(genev|dummy|kube-|nodelocaldns|ovs-|wg|tailscale|podman|weave|fwbr|fwln|fwpr|ifb|sit|gre|azv|gke).*|)"
    R"(eni[0-9a-f]{11}|.*[.][0-9]+",)";

/// Devices that repeat the disks under them, and those that are none.
constexpr std::string_view disks = R"(device!~"(dm-|md|loop|ram|zram|sr|fd|nbd).*",)";

constexpr ExportedResource::Exclusion read_only{"is read-only",
                                                "last_over_time(node_filesystem_readonly{s}) == 1"};
constexpr ExportedResource::Exclusion read_only_claim{
    "is read-only",
    R"(last_over_time(kube_persistentvolumeclaim_access_mode{{access_mode="ReadOnlyMany"}}{w}) == 1)"};
constexpr std::string_view no_inode_limit = "has no fixed number of inodes";
constexpr std::string_view no_speed = "has no known speed";

// In the PromQL, {m} is the matchers, {w} the window, and {s} both. {low} and {high} are functions
// over the window, and {claim} is the labels of a claim. A size is taken at its lowest, to go with
// the least that was free.
//
// As in `df`, a filesystem's capacity leaves out what is kept for root. As in the agent's own
// `cpu`, time spent waiting for I/O is idle. That takes `deriv`, since `rate` is too low where a
// series begins or ends, which would look like a busy CPU.
// clang-format off
constexpr auto resource_table = std::to_array<ExportedResource>({
    {.name = "filesystem_used", .noun = "", .unit = Unit::bytes, .kind = SignalKind::level,
     .part = "mountpoint", .metric = "node_filesystem_avail_bytes", .matchers = filesystems,
     .use = "{low}(node_filesystem_size_bytes{s})"
            " - ({low}(node_filesystem_free_bytes{s}) or {low}(node_filesystem_avail_bytes{s}))",
     .capacity = "{low}(node_filesystem_size_bytes{s}) - {low}(node_filesystem_free_bytes{s})"
                 " + {low}(node_filesystem_avail_bytes{s}) or {low}(node_filesystem_size_bytes{s})",
     .exclusions = {read_only}},

    {.name = "filesystem_inodes_used", .noun = "inodes", .unit = Unit::value, .kind = SignalKind::level,
     .part = "mountpoint", .metric = "node_filesystem_files_free", .matchers = filesystems,
     .use = "{low}(node_filesystem_files{s}) - {low}(node_filesystem_files_free{s})",
     .capacity = "{low}(node_filesystem_files{s})", .no_capacity = no_inode_limit,
     .exclusions = {read_only, {no_inode_limit,
         R"(last_over_time(node_filesystem_files{{{m}fstype=~".*fat.*|msdos.*|.*ceph.*"}}{w}))"}}},

    {.name = "memory_used", .noun = "memory", .unit = Unit::bytes, .kind = SignalKind::level,
     .metric = "node_memory_MemAvailable_bytes",
     .use = "{low}(node_memory_MemTotal_bytes{s}) - {low}(node_memory_MemAvailable_bytes{s})",
     .capacity = "{low}(node_memory_MemTotal_bytes{s})"},

    {.name = "volume_used", .noun = "", .unit = Unit::bytes, .kind = SignalKind::level,
     .part = "persistentvolumeclaim", .metric = "kubelet_volume_stats_available_bytes",
     .use = "{high}(kubelet_volume_stats_used_bytes{s})"
            " or {low}(kubelet_volume_stats_capacity_bytes{s}) - {low}(kubelet_volume_stats_available_bytes{s})"
            " or max by {claim} ({low}(kubelet_volume_stats_capacity_bytes{s}))"
            " - on {claim} group_right () {low}(kubelet_volume_stats_available_bytes{s})",
     .capacity = "{low}(kubelet_volume_stats_used_bytes{s}) + {low}(kubelet_volume_stats_available_bytes{s})"
                 " or {low}(kubelet_volume_stats_capacity_bytes{s})"
                 " or max by {claim} ({low}(kubelet_volume_stats_capacity_bytes{s}))"
                 " + on {claim} group_right () 0 * {low}(kubelet_volume_stats_available_bytes{s})",
     .exclusions = {read_only_claim}},

    // CephFS says that 2^64 - 1 inodes are free, or in older versions that none ever is.
    {.name = "volume_inodes_used", .noun = "inodes", .unit = Unit::value, .kind = SignalKind::level,
     .part = "persistentvolumeclaim", .metric = "kubelet_volume_stats_inodes_free",
     .use = "{low}(kubelet_volume_stats_inodes{s}) - {low}(kubelet_volume_stats_inodes_free{s})",
     .capacity = "{low}(kubelet_volume_stats_inodes{s})", .no_capacity = no_inode_limit,
     .exclusions = {read_only_claim, {no_inode_limit,
         "last_over_time(kubelet_volume_stats_inodes_free{s}) > 1e18"
         " or max_over_time(max_over_time(kubelet_volume_stats_inodes_free{{{m}}}[1h])[4w:12h]) == 0"}}},

    {.name = "cpu", .noun = "CPU", .unit = Unit::ratio, .kind = SignalKind::load,
     .metric = "node_cpu_seconds_total",
     .use = "sum without (cpu) (1 - (sum without (mode) "
            R"((deriv(node_cpu_seconds_total{{{m}mode=~"idle|iowait"}}{w})) >= 0)))",
     .capacity = R"(count without (cpu, mode) (count_over_time(node_cpu_seconds_total{{{m}mode="idle"}}{w})))"},

    {.name = "net_receive", .noun = "receive", .unit = Unit::bytes_per_second, .kind = SignalKind::load,
     .part = "device", .metric = "node_network_receive_bytes_total", .matchers = links,
     .use = "rate(node_network_receive_bytes_total{s})",
     .capacity = "{low}(node_network_speed_bytes{s})", .no_capacity = no_speed},

    {.name = "net_transmit", .noun = "transmit", .unit = Unit::bytes_per_second, .kind = SignalKind::load,
     .part = "device", .metric = "node_network_transmit_bytes_total", .matchers = links,
     .use = "rate(node_network_transmit_bytes_total{s})",
     .capacity = "{low}(node_network_speed_bytes{s})", .no_capacity = no_speed},

    {.name = "disk_busy", .noun = "busy", .unit = Unit::ratio, .kind = SignalKind::load,
     .part = "device", .metric = "node_disk_io_time_seconds_total", .matchers = disks,
     .use = "rate(node_disk_io_time_seconds_total{s})",
     .capacity = "count_over_time(node_disk_io_time_seconds_total{s}) > bool 0",
     .exclusions = {{{"is an NVMe disk, whose busy time is no limit",
         R"(count_over_time(node_disk_io_time_seconds_total{{{m}device=~"nvme.*"}}{w}))"}}}},

    {.name = "conntrack", .noun = "conntrack", .unit = Unit::value, .kind = SignalKind::load,
     .metric = "node_nf_conntrack_entries",
     .use = "avg_over_time(node_nf_conntrack_entries{s})",
     .capacity = "{low}(node_nf_conntrack_entries_limit{s})"},
});

// These have no limit, and so no plan. Their capacity only says that they are there.
constexpr ExportedResource counter_without_limit(std::string_view name, Unit unit, std::string_view metric, bool of_disk) {
  return {.name = name, .noun = name, .unit = unit, .kind = SignalKind::load,
          .part = of_disk ? "device" : "", .metric = metric, .matchers = of_disk ? disks : "",
          .use = "rate({metric}{s})", .capacity = "count_over_time({metric}{s}) > bool 0"};
}
constexpr auto without_limits = std::to_array<ExportedResource>({
    counter_without_limit("disk_read", Unit::bytes_per_second, "node_disk_read_bytes_total", true),
    counter_without_limit("disk_write", Unit::bytes_per_second, "node_disk_written_bytes_total", true),
    counter_without_limit("cpu_pressure", Unit::ratio, "node_pressure_cpu_waiting_seconds_total", false),
    counter_without_limit("io_pressure", Unit::ratio, "node_pressure_io_waiting_seconds_total", false),
});
// clang-format on

constexpr auto volatile_labels = std::to_array<std::string_view>(
    {"pod", "container", "pod_template_generation", "controller_revision_hash", "helm_sh_chart",
     "app_kubernetes_io_version", "kubernetes_pod_name", "device_error", "replica",
     "prometheus_replica", "rule_replica"});

std::string expand(std::string_view promql, const ExportedResource& resource,
                   const QueryWindow& window) {
  const std::string matchers = window.matchers + std::string(resource.matchers);
  const std::string range =
      fmt::format("[{}]{}", format_duration(window.length),
                  window.offset > Duration() ? " offset " + format_duration(window.offset) : "");
  using fmt::arg;
  return fmt::format(fmt::runtime(promql), arg("m", matchers), arg("w", range),
                     arg("metric", resource.metric),
                     arg("claim", "(cluster, namespace, persistentvolumeclaim)"),
                     arg("s", fmt::format("{{{}}}{}", matchers, range)),
                     arg("low", window.only_newest ? "last_over_time" : "min_over_time"),
                     arg("high", window.only_newest ? "last_over_time" : "max_over_time"));
}

}  // namespace

QueryWindow QueryWindow::for_rates(Duration scrape_interval, Duration wanted) {
  // Just under two intervals hold two scrapes, and never three.
  const Duration length = std::max(wanted, scrape_interval * 39 / 20);
  // With over half of the window, a series and the one that replaces it cannot both count.
  return {.length = length, .min_samples = std::max(2L, 1 + length * 11 / 20 / scrape_interval)};
}

std::string ExportedResource::use_query(const QueryWindow& window) const {
  std::string plain = expand(use, *this, window);
  if (window.min_samples == 0) return plain;
  return fmt::format("({}) unless {} < {}", plain, samples_query(window), window.min_samples);
}

std::string ExportedResource::capacity_query(const QueryWindow& window) const {
  QueryWindow newest = window;
  newest.only_newest = true;
  return expand(capacity, *this, newest);
}

std::string ExportedResource::samples_query(const QueryWindow& window) const {
  const std::string counts =
      fmt::format("count_over_time({}{{{}{}{}}}{})", metric, window.matchers, matchers,
                  name == "cpu" ? R"(mode="idle",cpu=~"0|")" : "", expand("{w}", *this, window));
  return name == "cpu" ? fmt::format("max without (cpu, mode) ({})", counts) : counts;
}

std::string ExportedResource::exclusion_query(const Exclusion& exclusion,
                                              const QueryWindow& window) const {
  return expand(exclusion.promql, *this, window);
}

std::string ExportedResource::share_query(Duration step) const {
  // Prometheus looks back five minutes for a sample, so scrapes may be that far apart.
  QueryWindow window{.length = std::max<Duration>(step, std::chrono::minutes(5))};
  std::string shares = fmt::format("({}) / (({}) > 0)", use_query(window), capacity_query(window));
  if (kind == SignalKind::load) {
    const std::string slow = use_query(QueryWindow::for_rates(window.length));
    window.min_samples = 2;
    shares =
        fmt::format("(({}) or ({})) / (({}) > 0)", use_query(window), slow, capacity_query(window));
  }
  for (const Exclusion& exclusion : exclusions) {
    if (exclusion.promql.empty()) continue;
    shares = fmt::format("{} unless on ({}) ({})", shares, fmt::join(identity(), ", "),
                         exclusion_query(exclusion, window));
  }
  if (is_volume()) return fmt::format("max by ({}) ({})", fmt::join(identity(), ", "), shares);
  return fmt::format("max without ({}{}) ({})", fmt::join(volatile_labels, ", "),
                     part == "mountpoint" ? ", device" : "", shares);
}

std::vector<std::string> ExportedResource::identity() const {
  std::vector<std::string> labels{"cluster", is_volume() ? "namespace" : "instance"};
  if (!part.empty()) labels.emplace_back(part);
  return labels;
}

std::span<const ExportedResource> exported_resources() {
  return resource_table;
}

std::span<const ExportedResource> resources_without_limits() {
  return without_limits;
}

const ExportedResource& find_resource(std::string_view name) {
  std::vector<std::string_view> names;
  for (const ExportedResource& resource : resource_table) {
    if (resource.name == name) return resource;
    names.push_back(resource.name);
  }
  throw Error("unknown resource {}; {}", quote(name), suggest(name, names));
}

bool is_volatile_label(std::string_view name, const ExportedResource& resource) {
  if (std::ranges::count(volatile_labels, name) > 0) return true;
  if (resource.part == "mountpoint") return name == "device" || name == "fstype";
  // A chart can copy every label of the node that has the claim.
  const auto has = [&](std::string_view word) { return name.find(word) != std::string_view::npos; };
  return resource.is_volume() &&
         std::ranges::any_of(
             std::array{"instance", "node", "host", "zone", "_io_", "_com_", "_sh_", "pool"}, has);
}

bool is_bond(const Labels& labels) {
  const std::string_view device = find_label(labels, "device").value_or("");
  return device.starts_with("bond") || device.starts_with("team");
}

}  // namespace foreload
