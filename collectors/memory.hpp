#pragma once

#include <algorithm>

#include "collectors/collector.hpp"
#include "collectors/kernel_file.hpp"
#include "collectors/procfs/parsers.hpp"

namespace foreload {

/// `memory`: one minus available over total, from /proc/meminfo.
class MemoryCollector final : public Collector {
 public:
  explicit MemoryCollector(const std::filesystem::path& procfs) : meminfo_(procfs / "meminfo") {}

  [[nodiscard]] std::string_view name() const override { return "memory"; }

  void read(Seconds /*elapsed*/) override {
    const MemoryBytes memory = meminfo_.parse(parse_meminfo);
    used_.value = std::max(0.0, 1 - memory.available / memory.total);
  }

  void report(std::vector<Reading>& readings) const override { readings.push_back(used_); }

 private:
  KernelFile meminfo_;
  Reading used_{make_signal("memory", Unit::ratio)};
};

}  // namespace foreload
