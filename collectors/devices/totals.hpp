#pragma once

// Which devices make up a node's totals, so that each byte counts once.
// sysfs decides where it knows a device, and the device's name where it does not.

#include <set>
#include <string_view>

#include "collectors/devices/inventory.hpp"

namespace foreload {

using DeviceNames = std::set<std::string_view>;

/// Whole physical disks: no partition, no volume built on them, and one side of a multipath pair.
DeviceNames disks_in_total(const DeviceNames& present, const FactsByName& known);

/// Physical interfaces: no bond, bridge or VLAN. Where there are none, as in a container, the
/// lowest of the virtual ones.
DeviceNames interfaces_in_total(const DeviceNames& present, const FactsByName& known);

}  // namespace foreload
