#pragma once

#include <span>
#include <string_view>

#include "collectors/counter.hpp"
#include "collectors/devices/totals.hpp"
#include "collectors/procfs/parsers.hpp"

namespace foreload {

/// One thing that is measured of every device of a kind.
struct DeviceQuantity {
  std::string_view signal;  ///< a node's ratio is its highest device's; anything else is their sum
  std::optional<double> (*measure)(Counter& counter, std::uint64_t count, Seconds elapsed);
};

/// All that differs between disks and network interfaces.
struct DeviceKind {
  std::string_view collector;
  std::string_view file;  ///< under procfs
  void (*parse)(std::string_view text, std::vector<DeviceRow>& rows);
  std::span<const DeviceQuantity> quantities;  ///< in the order of a row's counters
  FactsByName Inventory::*facts;
  DeviceNames (*in_total)(const DeviceNames& present, const FactsByName& known);
};

const DeviceKind& disks();
const DeviceKind& interfaces();

}  // namespace foreload
