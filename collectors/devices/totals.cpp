#include "collectors/devices/totals.hpp"

#include <algorithm>
#include <string>

#include "core/text/strings.hpp"

namespace foreload {
namespace {

/// How strong a device's claim to be counted is. Only the strongest present are.
enum class Claim : std::uint8_t { none, last_resort, virtual_base, physical };

template <class ClaimOf>
DeviceNames strongest(const DeviceNames& present, ClaimOf claim_of) {
  DeviceNames chosen;
  Claim best = Claim::last_resort;
  for (const std::string_view name : present) {
    const Claim claim = claim_of(name);
    if (claim > best) chosen.clear();
    if (claim >= best) chosen.insert(name);
    best = std::max(best, claim);
  }
  return chosen;
}

bool starts_with_any(std::string_view name, std::initializer_list<std::string_view> prefixes) {
  return std::ranges::any_of(prefixes, [&](auto prefix) { return name.starts_with(prefix); });
}

/// sda1 is part of sda, and nvme0n1p1 of nvme0n1; but nvme0n10 is a disk of its own.
bool named_as_partition(std::string_view name, const DeviceNames& present) {
  std::string_view stem = name.substr(0, name.find_last_not_of("0123456789") + 1);
  if (stem.size() == name.size()) return false;
  if (present.contains(stem)) return true;
  if (stem.size() < 2 || stem.back() != 'p') return false;
  stem.remove_suffix(1);
  return is_digit(stem.back()) && present.contains(stem);
}

/// For an NVMe path such as nvme0c1n2, the device that it leads to: nvme0n2.
std::optional<std::string> multipath_head(std::string_view name) {
  std::string_view rest = name;
  if (take_while(rest, is_letter) != "nvme") return std::nullopt;
  const std::string_view subsystem = take_while(rest, is_digit);
  if (take_while(rest, is_letter) != "c" || take_while(rest, is_digit).empty()) return std::nullopt;
  return "nvme" + std::string(subsystem) + std::string(rest);
}

}  // namespace

DeviceNames disks_in_total(const DeviceNames& present, const FactsByName& known) {
  // Some kernels count only on the paths, so paths stand in for their head.
  std::set<std::string, std::less<>> heads;
  for (const std::string_view name : present) {
    if (const auto head = multipath_head(name)) heads.insert(*head);
  }

  return strongest(present, [&](std::string_view name) {
    if (heads.contains(name) || starts_with_any(name, {"loop", "ram", "zram"})) return Claim::none;
    if (multipath_head(name)) return Claim::physical;
    const bool named_as_volume = starts_with_any(name, {"dm-", "md", "drbd", "bcache", "zd"});
    if (const auto facts = known.find(name); facts != known.end()) {
      if (facts->second.physical) return Claim::physical;
      return facts->second.stacked || named_as_volume ? Claim::last_resort : Claim::virtual_base;
    }
    if (named_as_partition(name, present)) return Claim::none;
    if (named_as_volume) return Claim::last_resort;
    return known.empty() ? Claim::physical : Claim::last_resort;
  });
}

DeviceNames interfaces_in_total(const DeviceNames& present, const FactsByName& known) {
  const auto physical = [&](std::string_view name) {
    const auto facts = known.find(name);
    return facts != known.end() && facts->second.physical;
  };

  return strongest(present, [&](std::string_view name) {
    if (name == "lo" || name.starts_with("ifb")) return Claim::none;  // ifb mirrors another
    const auto facts = known.find(name);
    if (facts == known.end()) {
      const bool named_as_virtual =
          name.find('.') != std::string_view::npos ||
          starts_with_any(name, {"bond", "team", "br", "virbr", "docker", "veth", "vlan", "vxlan",
                                 "tun", "tap", "wg", "sit", "gre", "dummy", "cali", "cni", "lxc"});
      return named_as_virtual ? Claim::last_resort : Claim::virtual_base;
    }
    const DeviceFacts& interface = facts->second;
    // A virtual function's traffic is counted again by the synthetic adapter above it.
    if (interface.physical) return physical(interface.master) ? Claim::none : Claim::physical;
    const bool leads_to_guest = !interface.master.empty() && name.starts_with("veth");
    if (interface.stacked || leads_to_guest) return Claim::none;
    return interface.tunnel ? Claim::last_resort : Claim::virtual_base;
  });
}

}  // namespace foreload
