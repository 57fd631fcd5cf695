#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <map>
#include <memory>
#include <optional>
#include <string>

#include "core/runtime/synchronized.hpp"
#include "core/runtime/wakeup.hpp"

namespace foreload {

/// What sysfs says of a disk or an interface.
struct DeviceFacts {
  bool physical = false;  ///< backed by hardware, real or emulated
  bool stacked = false;   ///< built on other devices: a bond, a VLAN, an md or dm volume
  bool tunnel = false;    ///< an interface whose packets travel inside another's
  bool down = false;      ///< a link with no carrier, or a bond's spare
  bool bonded = false;    ///< it shares its traffic with the others of its master
  std::string master{};   ///< the bond or bridge that an interface belongs to
  std::optional<double> bytes_per_second{};  ///< a physical link's speed
};

using FactsByName = std::map<std::string, DeviceFacts, std::less<>>;

struct Inventory {
  FactsByName disks;  ///< whole devices only
  FactsByName interfaces;
};

/// Whatever cannot be read is left out.
Inventory scan_sysfs(const std::filesystem::path& sysfs);

/// Brings the inventory to the sampler. Reads under /sys have been seen to block for seconds, so
/// another thread makes them, and the sampler only asks and collects.
class InventoryScanner {
 public:
  /// Makes the first scan.
  explicit InventoryScanner(std::filesystem::path sysfs);

  [[nodiscard]] const std::filesystem::path& sysfs() const { return sysfs_; }

  // For the sampler's thread. Neither waits for a scan.
  [[nodiscard]] std::shared_ptr<const Inventory> latest() const { return inventory_.get(); }
  void request_scan() const {
    has_new_name_ = true;
    requested_.notify();
  }

  /// For the scanning thread: scans on request, and the links once a minute, until the stop.
  void run(const std::stop_token& stop);
  void scan();

 private:
  std::filesystem::path sysfs_;
  Synchronized<std::shared_ptr<const Inventory>> inventory_;
  Wakeup requested_;
  mutable std::atomic<bool> has_new_name_ = false;
};

}  // namespace foreload
