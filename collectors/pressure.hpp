#pragma once

#include <string>

#include "collectors/collector.hpp"
#include "collectors/counter.hpp"
#include "collectors/kernel_file.hpp"
#include "collectors/procfs/parsers.hpp"
#include "collectors/rates.hpp"

namespace foreload {

/// `cpu_pressure` or `io_pressure`: the share of time in which some task waited for the resource.
class PressureCollector final : public Collector {
 public:
  /// The file may be absent, or present and unreadable when the kernel booted with `psi=0`.
  static bool supported(const std::filesystem::path& procfs, const std::string& resource) {
    return read_attribute(procfs / "pressure" / resource).has_value();
  }

  PressureCollector(const std::filesystem::path& procfs, const std::string& resource)
      : file_(procfs / "pressure" / resource), stalled_{make_built_in(resource + "_pressure")} {}

  [[nodiscard]] std::string_view name() const override { return stalled_.signal->name; }

  void read(Seconds elapsed) override {
    const auto increase = microseconds_.advance(file_.parse(parse_pressure));
    stalled_.value = share_of_time(increase, std::chrono::microseconds(1), elapsed);
  }

  void report(std::vector<Reading>& readings) const override { readings.push_back(stalled_); }

 private:
  KernelFile file_;
  Counter microseconds_;
  Reading stalled_;
};

}  // namespace foreload
