#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <string_view>
#include <vector>

#include "collectors/kernel_file.hpp"

namespace foreload {

/// Where one cgroup keeps each figure, in either version of the interface.
/// A file is empty if its controller is off.
struct CgroupLayout {
  /// A count that stands alone in a file, or after a key.
  struct Figure {
    /// Empty if there is no file. Throws Error.
    std::optional<std::uint64_t> read();

    std::optional<KernelFile> file;
    std::string_view key;
  };

  /// One level's CPU quota. Version 2 has both numbers in the first file.
  struct Quota {
    KernelFile allowed;
    std::optional<KernelFile> period;
  };

  Figure cpu_time;
  double seconds_per_count = 0;
  Figure periods;
  Figure throttled_periods;
  Figure memory;
  Figure reclaimable_memory;
  std::optional<KernelFile> io;
  std::optional<KernelFile> cpu_pressure;
  std::optional<KernelFile> io_pressure;

  // A parent's limit binds its children, so these go all the way up.
  std::vector<Quota> quotas;
  std::vector<KernelFile> memory_limits;
  std::vector<KernelFile> cpu_lists;

  /// The memory in use, as Kubernetes counts it: without file cache that is there for the taking.
  /// Throws Error.
  std::optional<std::uint64_t> working_set();

  /// `path` is under `sysfs/fs/cgroup`. Throws Error if there is no such cgroup.
  static CgroupLayout find(const std::filesystem::path& sysfs, std::string_view path);
};

}  // namespace foreload
