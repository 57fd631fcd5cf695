#pragma once

#include <algorithm>

#include "collectors/collector.hpp"
#include "collectors/kernel_file.hpp"
#include "collectors/procfs/parsers.hpp"

namespace foreload {

/// `memory`: one minus available over total, from /proc/meminfo. The kernel does not count ZFS's
/// cache as available, though all but its least size is given up when memory is needed.
class MemoryCollector final : public Collector {
 public:
  explicit MemoryCollector(const std::filesystem::path& procfs)
      : meminfo_(procfs / "meminfo"),
        arcstats_path_(procfs / "spl/kstat/zfs/arcstats"),
        arcstats_(arcstats_path_) {}

  [[nodiscard]] std::string_view name() const override { return "memory"; }

  void read(Seconds elapsed) override {
    const MemoryBytes memory = meminfo_.parse(parse_meminfo);
    used_.value =
        std::max(0.0, 1 - (memory.available + reclaimable_by_zfs(elapsed)) / memory.total);
  }

  void report(std::vector<Reading>& readings) const override { readings.push_back(used_); }

 private:
  double reclaimable_by_zfs(Seconds elapsed) {
    constexpr Seconds between_looks{10};  // its module can be loaded at any time
    until_look_ -= elapsed;
    if (until_look_ > Seconds()) return 0;
    if (access(arcstats_path_.c_str(), R_OK) == 0) return arcstats_.parse(parse_arcstats);
    until_look_ = between_looks;
    return 0;
  }

  KernelFile meminfo_;
  std::filesystem::path arcstats_path_;
  KernelFile arcstats_;
  Seconds until_look_{};
  Reading used_{make_built_in("memory")};
};

}  // namespace foreload
