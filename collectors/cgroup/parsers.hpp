#pragma once

// Pure functions from the text of a cgroup's file to its figure. Each throws Error.

#include <cstdint>
#include <optional>
#include <string_view>

namespace foreload {

/// The first word as a limit; empty for `max`, `-1`, and version 1's huge stand-in for none.
std::optional<double> parse_limit(std::string_view text);

/// The number of CPUs in a list such as `0-3,8`.
std::uint64_t parse_cpu_list(std::string_view text);

struct IoBytes {
  std::uint64_t read = 0;
  std::uint64_t written = 0;
};

/// The sums over all devices, from either `io.stat` or `blkio.throttle.io_service_bytes`.
IoBytes parse_cgroup_io(std::string_view text);

}  // namespace foreload
