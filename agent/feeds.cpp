#include "agent/feeds.hpp"

#include "agent/query_feed.hpp"
#include "agent/sampler.hpp"
#include "collectors/cgroup/cgroup_collector.hpp"
#include "collectors/cpu.hpp"
#include "collectors/devices/device_collector.hpp"
#include "collectors/filesystems.hpp"
#include "collectors/memory.hpp"
#include "collectors/pressure.hpp"
#include "collectors/probe.hpp"
#include "collectors/processes.hpp"
#include "core/runtime/blocking_call.hpp"

namespace foreload {
namespace {

using namespace std::chrono_literals;

/// Probes that fetch at the same moment would slow each other.
constexpr Duration probe_stagger = 2s;

constexpr Duration root_timeout = 2s;

/// A disk fills slowly.
Duration filesystem_interval(Duration interval) {
  return std::max<Duration>(interval, std::min<Duration>(30 * interval, 30s));
}

template <class Kind>
Collectors only(const auto&... arguments) {
  Collectors collectors;
  collectors.push_back(std::make_unique<Kind>(arguments...));
  return collectors;
}

ProcfsSupport find_support(const std::filesystem::path& procfs) {
  ProcfsSupport support{.mounts = FilesystemCollector::supported(procfs)};
  for (const char* const resource : {"cpu", "io"}) {
    if (PressureCollector::supported(procfs, resource)) support.pressures.emplace_back(resource);
  }
  return support;
}

Collectors node_collectors(const Sources& sources, const std::shared_ptr<PostQueue>& posts) {
  const Config& config = sources.config;
  const auto& inventory = sources.inventory;
  Collectors all;
  all.push_back(std::make_unique<CpuCollector>(config.procfs, config.cpu_steal));
  all.push_back(std::make_unique<MemoryCollector>(config.procfs));
  all.push_back(std::make_unique<DeviceCollector>(
      disks(), config.procfs, inventory, DeviceSelection{config.disks, config.device_limit}));
  all.push_back(
      std::make_unique<DeviceCollector>(interfaces(), config.procfs, inventory,
                                        DeviceSelection{config.interfaces, config.device_limit}));
  for (const std::string& resource : sources.procfs.pressures)
    all.push_back(std::make_unique<PressureCollector>(config.procfs, resource));
  all.push_back(std::make_unique<PostedCollector>(posts));
  return all;
}

Collectors cgroup_collectors(const Config& config) {
  Collectors all;
  for (const auto& [name, path] : config.cgroups)
    all.push_back(std::make_unique<CgroupCollector>(config.sysfs, name, path));
  return all;
}

/// Makes the feeds of one config, from those of the last.
class FeedMaker {
 public:
  FeedMaker(Sources& made, const Sources& old, const Clocks& clocks)
      : made_(made), config_(made.config), old_(old), clocks_(clocks) {
    schedule_ = same(&Config::interval) ? old.feeds.front()->schedule()
                                        : Schedule{clocks.boot(), config_.interval};
  }

  void add_node(const std::shared_ptr<PostQueue>& posts) {
    const auto scan = [](const auto& sysfs) { return std::make_shared<InventoryScanner>(sysfs); };
    made_.procfs = same(&Config::procfs) ? old_.procfs : read_root(config_.procfs, find_support);
    made_.inventory = same(&Config::sysfs) ? old_.inventory : read_root(config_.sysfs, scan);
    if (!keep("node", same(&Config::interval, &Config::procfs, &Config::sysfs, &Config::cpu_steal,
                           &Config::disks, &Config::interfaces, &Config::device_limit)))
      add("node", node_collectors(made_, posts), schedule_);
  }

  void add_groups() {
    if (!config_.cgroups.empty() &&
        !keep("cgroups", same(&Config::interval, &Config::sysfs, &Config::cgroups)))
      add("cgroups", cgroup_collectors(config_), schedule_);
    if (!config_.processes.empty() &&
        !keep("processes", same(&Config::interval, &Config::processes)))
      add("processes", only<ProcessCollector>(config_.processes), schedule_);
  }

  void add_filesystems() {
    if (keep("filesystems", same(&Config::interval, &Config::procfs, &Config::filesystems,
                                 &Config::device_limit)) ||
        config_.filesystems.empty() || !made_.procfs.mounts)
      return;
    add("filesystems",
        only<FilesystemCollector>(config_.procfs, config_.filesystems, config_.device_limit),
        {schedule_.origin, filesystem_interval(config_.interval)});
  }

  void add_probes() {
    Instant origin = schedule_.origin;
    for (const auto& [name, probe] : config_.probes) {
      const std::string feed = "probe:" + name;
      const auto before = find_old(feed);
      if (!keep(feed, before && old_.config.probes.at(name) == probe)) {
        Endpoint target = probe.target;
        target.timeout = std::min(target.timeout, probe.interval);
        add(feed, only<ProbeCollector>(name, target, probe.max_bytes),
            {before ? before->schedule().origin : origin, probe.interval}, target.timeout);
      }
      origin += std::min(probe_stagger, probe.interval / std::ssize(config_.probes));
    }
  }

  void add_queries(const Log& log) {
    for (const auto& [name, query] : config_.queries) {
      const std::string feed = "query:" + name;
      if (!keep(feed, find_old(feed) && old_.config.queries.at(name) == query &&
                          same(&Config::prometheus, &Config::shard)))
        made_.feeds.push_back(std::make_shared<QueryFeed>(name, config_, clocks_, log));
    }
  }

 private:
  /// Whether there is an old config, and it has the same values for these members.
  template <class... Members>
  [[nodiscard]] bool same(Members... members) const {
    return !old_.feeds.empty() && ((config_.*members == old_.config.*members) && ...);
  }

  /// The first look at a procfs or a sysfs. At a reload, one that hangs is refused.
  template <class Read>
  auto read_root(const std::filesystem::path& root, Read read) const -> decltype(read(root)) {
    if (old_.feeds.empty()) return read(root);
    const auto result = BlockingCall<decltype(read(root))>().run(
        "foreload-sysfs", [root, read] { return read(root); }, root_timeout, {});
    if (!result) throw Error("a read under {} is stuck", root.native());
    return *result;
  }

  [[nodiscard]] std::shared_ptr<Feed> find_old(const std::string& name) const {
    const auto found = std::ranges::find(old_.feeds, name, &Feed::name);
    return found != old_.feeds.end() ? *found : nullptr;
  }

  /// Takes over the old feed of this name, if there is one and it is unchanged.
  bool keep(const std::string& name, bool unchanged) {
    const auto feed = unchanged ? find_old(name) : nullptr;
    if (feed) made_.feeds.push_back(feed);
    return feed != nullptr;
  }

  void add(const std::string& name, Collectors collectors, Schedule when, Duration timeout = {}) {
    made_.feeds.push_back(
        std::make_shared<Sampler>(name, std::move(collectors), when, clocks_, timeout));
  }

  Sources& made_;
  const Config& config_;
  const Sources& old_;
  const Clocks& clocks_;
  Schedule schedule_;
};

}  // namespace

Sources make_sources(const Config& config, const Sources& old,
                     const std::shared_ptr<PostQueue>& posts, const Clocks& clocks,
                     const Log& log) {
  Sources sources{config};
  FeedMaker maker(sources, old, clocks);
  maker.add_node(posts);
  maker.add_groups();
  maker.add_filesystems();
  maker.add_probes();
  maker.add_queries(log);
  return sources;
}

}  // namespace foreload
