#include "agent/node_collectors.hpp"

#include "collectors/cpu.hpp"
#include "collectors/devices/device_collector.hpp"
#include "collectors/memory.hpp"
#include "collectors/pressure.hpp"

namespace foreload {

Collectors node_collectors(const Config& config, InventoryFeed& inventory) {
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
  return all;
}

}  // namespace foreload
