#pragma once

// Pure functions from the text of a procfs file to its raw counters. Each throws Error, naming
// the line and the word, for text that no kernel writes.

#include <array>
#include <cstdint>
#include <string_view>
#include <vector>

namespace foreload {

/// The `cpu` line of /proc/stat, in clock ticks.
/// The guest columns are left out, since the kernel counts them in `user` and `nice` as well.
struct CpuTimes {
  enum Column : std::uint8_t { user, nice, system, idle, iowait, irq, softirq, steal, columns };

  std::array<std::uint64_t, columns> ticks{};
  std::size_t online_cpus = 0;
};
CpuTimes parse_stat(std::string_view text);

struct MemoryBytes {
  double total = 0;
  double available = 0;
};
MemoryBytes parse_meminfo(std::string_view text);

/// The `total` of the `some` line of a pressure file: microseconds in which some task was stalled.
std::uint64_t parse_pressure(std::string_view text);

struct DeviceRow {
  std::string_view name;  ///< points into the parsed text
  std::array<std::uint64_t, 3> counters{};
};

/// Replaces `rows`. The counters are milliseconds busy, sectors read and sectors written.
void parse_diskstats(std::string_view text, std::vector<DeviceRow>& rows);

/// Replaces `rows`. The counters are bytes received and bytes sent.
void parse_net_dev(std::string_view text, std::vector<DeviceRow>& rows);

/// The bytes of ZFS's cache above its least size.
double parse_arcstats(std::string_view text);

}  // namespace foreload
