#pragma once

#include <optional>

#include "collectors/collector.hpp"
#include "collectors/kernel_file.hpp"
#include "collectors/procfs/parsers.hpp"

namespace foreload {

/// Shares of all CPU time.
struct CpuUse {
  double busy = 0;              ///< neither idle nor iowait, so it includes steal
  std::optional<double> steal;  ///< empty while the hypervisor's count is garbage
};

/// The use between two reads, unless they cannot be compared.
std::optional<CpuUse> cpu_use(const CpuTimes& before, const CpuTimes& after, Seconds elapsed);

/// `cpu`, and on request `cpu_steal`, from /proc/stat.
class CpuCollector final : public Collector {
 public:
  CpuCollector(const std::filesystem::path& procfs, bool with_steal);

  [[nodiscard]] std::string_view name() const override { return "cpu"; }
  void read(Seconds elapsed) override;
  void report(std::vector<Reading>& readings) const override;

 private:
  KernelFile stat_;
  CpuTimes previous_;
  bool with_steal_;
  Reading busy_{make_built_in("cpu")};
  Reading steal_{make_built_in("cpu_steal")};
};

}  // namespace foreload
