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

namespace foreload {
namespace {

using namespace std::chrono_literals;

/// Probes that fetch at the same moment would slow each other.
constexpr Duration between_probes = 2s;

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

Collectors node_collectors(const Config& config, InventoryFeed& inventory, Inbox& inbox) {
  Collectors all;
  all.push_back(std::make_unique<CpuCollector>(config.procfs, config.cpu_steal));
  all.push_back(std::make_unique<MemoryCollector>(config.procfs));
  all.push_back(std::make_unique<DeviceCollector>(
      disks(), config.procfs, inventory, DeviceSelection{config.disks, config.device_limit}));
  all.push_back(
      std::make_unique<DeviceCollector>(interfaces(), config.procfs, inventory,
                                        DeviceSelection{config.interfaces, config.device_limit}));
  for (const std::string resource : {"cpu", "io"}) {
    if (PressureCollector::supported(config.procfs, resource)) {
      all.push_back(std::make_unique<PressureCollector>(config.procfs, resource));
    }
  }
  all.push_back(std::make_unique<PostedCollector>(inbox));
  return all;
}

}  // namespace

Feeds make_samplers(const Config& config, Schedule schedule, const Clocks& clocks,
                    InventoryFeed& inventory, Inbox& inbox, const Feeds& old) {
  Feeds feeds;
  const auto add = [&](const std::string& name, Collectors collectors, Schedule when) {
    feeds.push_back(std::make_shared<Sampler>(name, std::move(collectors), when, clocks));
  };
  add("node", node_collectors(config, inventory, inbox), schedule);

  Collectors cgroups;
  for (const auto& [name, path] : config.cgroups)
    cgroups.push_back(std::make_unique<CgroupCollector>(config.sysfs, name, path));
  if (!cgroups.empty()) add("cgroups", std::move(cgroups), schedule);
  if (!config.processes.empty())
    add("processes", only<ProcessCollector>(config.processes), schedule);

  if (!config.filesystems.empty() && FilesystemCollector::supported(config.procfs)) {
    add("filesystems",
        only<FilesystemCollector>(config.procfs, config.filesystems, config.device_limit),
        {schedule.origin, filesystem_interval(schedule.interval)});
  }
  Duration delay{};
  for (const auto& [name, probe] : config.probes) {
    Endpoint target = probe.target;
    target.timeout = std::min(target.timeout, probe.interval);
    const auto before = std::ranges::find(old, "probe:" + name, &Feed::name);
    add("probe:" + name, only<ProbeCollector>(name, target, probe.most_bytes),
        {before != old.end() ? (*before)->schedule().origin : schedule.origin + delay,
         probe.interval});
    delay += std::min(between_probes, probe.interval / std::ssize(config.probes));
  }
  return feeds;
}

Feeds make_query_feeds(const Config& config, const Config& before, const Feeds& old,
                       const Clocks& clocks, const Log& log) {
  const bool same_source = config.prometheus == before.prometheus && config.shard == before.shard;
  Feeds feeds;
  for (const auto& [name, query] : config.queries) {
    const auto kept = std::ranges::find(old, "query:" + name, &Feed::name);
    const bool same = same_source && kept != old.end() && before.queries.at(name) == query &&
                      before.models_every(query.step) == config.models_every(query.step);
    feeds.push_back(same ? *kept : std::make_shared<QueryFeed>(name, config, clocks, log));
  }
  return feeds;
}

}  // namespace foreload
