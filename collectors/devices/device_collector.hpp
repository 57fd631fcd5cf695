#pragma once

#include <map>
#include <string>

#include "collectors/collector.hpp"
#include "collectors/devices/device_kind.hpp"
#include "collectors/devices/inventory.hpp"
#include "collectors/devices/links.hpp"
#include "collectors/kernel_file.hpp"

namespace foreload {

/// The devices that get series of their own, beside the node's totals.
struct DeviceSelection {
  std::vector<std::string> patterns;  ///< shell patterns
  std::size_t limit = 0;
};

/// Totals, and chosen devices' own signals, for disks or for interfaces as they come and go.
class DeviceCollector final : public Collector {
 public:
  DeviceCollector(const DeviceKind& kind, const std::filesystem::path& procfs,
                  std::shared_ptr<const InventoryScanner> scanner, DeviceSelection selection);

  [[nodiscard]] std::string_view name() const override { return kind_.collector; }
  void read(Seconds elapsed) override;
  void report(std::vector<Reading>& readings) const override;
  [[nodiscard]] std::size_t omitted() const override { return omitted_; }

 private:
  struct Device {
    std::array<Counter, 3> counters;
    std::array<Reading, 3> readings;  ///< with signals only if the device is selected
    std::uint64_t first_read = 0;
    std::uint64_t last_read = 0;
    bool in_total = false;
    ClaimedSpeed speed;
    Link* link = nullptr;  ///< if it is in the total, and up
  };

  /// Each returns whether the set of devices, or of their capacities, changed.
  bool measure_rows(Seconds elapsed);
  bool retire_absent();
  bool check_speeds();

  void classify(const FactsByName& known);
  void select();
  void add_up();
  void measure_links();

  const DeviceKind& kind_;
  KernelFile file_;
  std::shared_ptr<const InventoryScanner> scanner_;
  DeviceSelection selection_;

  std::vector<DeviceRow> rows_;
  std::map<std::string, Device, std::less<>> devices_;
  std::map<std::string, Link, std::less<>> links_;
  std::vector<Reading> totals_;
  std::uint64_t reads_ = 0;
  std::shared_ptr<const Inventory> inventory_;  ///< that the devices were classified by
  std::size_t omitted_ = 0;
};

}  // namespace foreload
