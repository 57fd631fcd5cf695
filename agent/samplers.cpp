#include "agent/samplers.hpp"

#include "collectors/cgroup/cgroup_collector.hpp"
#include "collectors/cpu.hpp"
#include "collectors/devices/device_collector.hpp"
#include "collectors/memory.hpp"
#include "collectors/pressure.hpp"
#include "collectors/processes.hpp"

namespace foreload {
namespace {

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

Samplers make_samplers(const Config& config, Schedule schedule, const Clock& clock,
                       InventoryFeed& inventory, Inbox& inbox) {
  Collectors cgroups;
  for (const auto& [name, path] : config.cgroups) {
    cgroups.push_back(std::make_unique<CgroupCollector>(config.sysfs, name, path));
  }
  Collectors processes;
  if (!config.processes.empty())
    processes.push_back(std::make_unique<ProcessCollector>(config.processes));

  Samplers samplers;
  const auto fill = [&](std::size_t slot, Collectors collectors) {
    if (!collectors.empty())
      samplers[slot] = std::make_unique<Sampler>(std::move(collectors), schedule, clock);
  };
  fill(0, node_collectors(config, inventory, inbox));
  fill(1, std::move(cgroups));
  fill(2, std::move(processes));
  return samplers;
}

}  // namespace foreload
