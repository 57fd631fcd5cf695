#pragma once

#include <algorithm>
#include <array>
#include <string_view>

#include "core/text/strings.hpp"

namespace foreload {

/// A signal that the agent's own collectors make, as the config and applications must know it.
struct BuiltInSignal {
  enum class Of { node, node_or_device, cgroup, process_group, filesystem, probe };

  std::string_view name;
  Of of;
  bool has_capacity;  ///< of its own, at least on some machines
};

constexpr auto built_in_signals = [] {
  using enum BuiltInSignal::Of;
  return std::to_array<BuiltInSignal>({
      {"cpu", node, true},
      {"cpu_steal", node, true},
      {"memory", node, true},
      {"cpu_pressure", node, true},
      {"io_pressure", node, true},
      {"disk_busy", node_or_device, true},
      {"disk_read", node_or_device, false},
      {"disk_write", node_or_device, false},
      {"net_receive", node_or_device, true},
      {"net_transmit", node_or_device, true},
      {"cgroup_cpu", cgroup, true},
      {"cgroup_throttled", cgroup, true},
      {"cgroup_memory", cgroup, true},
      {"cgroup_read", cgroup, false},
      {"cgroup_write", cgroup, false},
      {"cgroup_cpu_pressure", cgroup, true},
      {"cgroup_io_pressure", cgroup, true},
      {"process_cpu", process_group, true},
      {"process_memory", process_group, false},
      {"filesystem_used", filesystem, true},
      {"filesystem_inodes_used", filesystem, true},
      {"probe_latency", probe, false},
      {"probe_transfer_rate", probe, false},
      {"probe_throughput", probe, false},
      {"probe_success", probe, false},
  });
}();

/// The labels that tell those of one name apart.
constexpr auto built_in_labels =
    std::to_array<std::string_view>({"device", "cgroup", "group", "mountpoint", "probe"});

/// By its name or its id, such as `cgroup_cpu:web`. Null if the name is free.
inline const BuiltInSignal* find_built_in(std::string_view id) {
  const std::string_view name = take_until(id, ':');
  const auto* const found = std::ranges::find(built_in_signals, name, &BuiltInSignal::name);
  return found == built_in_signals.end() ? nullptr : found;
}

constexpr std::string_view signal_name_rule = "1 to 64 letters, digits, '_', '.' or '-'";

inline bool is_signal_name(std::string_view name) {
  return !name.empty() && name.size() <= 64 && std::ranges::all_of(name, [](char c) {
    return is_letter(c) || is_digit(c) || c == '_' || c == '.' || c == '-';
  });
}

}  // namespace foreload
