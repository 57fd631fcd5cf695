#pragma once

#include <array>
#include <string>

#include "collectors/cgroup/layout.hpp"
#include "collectors/collector.hpp"
#include "collectors/counter.hpp"

namespace foreload {

/// One named cgroup: CPU against its quota, throttling, memory, I/O and pressure.
/// The cgroup may come and go, as a service's does when it restarts.
class CgroupCollector final : public Collector {
 public:
  CgroupCollector(std::filesystem::path sysfs, const std::string& name, std::string path);

  [[nodiscard]] std::string_view name() const override { return name_; }
  void read(Seconds elapsed) override;
  void report(std::vector<Reading>& readings) const override;

 private:
  /// A signal is reported once its controller has been seen.
  struct Gauge {
    Reading reading;
    bool exists = false;
    Counter counter{};

    void set(std::optional<double> value) {
      reading.value = value;
      exists = true;
    }
  };
  enum Index : std::uint8_t {
    cpu,
    throttled,
    memory,
    bytes_read,
    bytes_written,
    cpu_pressure,
    io_pressure,
    count
  };

  void read_cpu(CgroupLayout& layout, Seconds elapsed);
  void read_memory(CgroupLayout& layout);
  void read_io(CgroupLayout& layout, Seconds elapsed);

  std::filesystem::path sysfs_;
  std::string name_;
  std::string path_;
  std::optional<CgroupLayout> layout_;
  Seconds layout_age_{};
  std::array<Gauge, count> gauges_;
  Counter periods_;
};

}  // namespace foreload
