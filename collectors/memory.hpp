#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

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
    if (since_look_ += elapsed; !has_zfs_ && since_look_ >= between_looks) {
      since_look_ = {};
      has_zfs_ = access(arcstats_path_.c_str(), R_OK) == 0;
    }
    if (!std::exchange(has_zfs_, false)) return 0;
    const double bytes = arcstats_.parse(parse_arcstats);
    has_zfs_ = true;
    return bytes;
  }

  KernelFile meminfo_;
  std::filesystem::path arcstats_path_;
  KernelFile arcstats_;
  bool has_zfs_ = false;
  Seconds since_look_{HUGE_VAL};
  Reading used_{make_signal("memory", Unit::ratio)};
};

}  // namespace foreload
