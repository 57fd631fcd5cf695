#pragma once

#include <fmt/core.h>

#include <map>

#include "config/config.hpp"
#include "tests/support/scratch.hpp"

namespace foreload {

inline std::string diskstats_row(std::string_view name, std::uint64_t busy, std::uint64_t read,
                                 std::uint64_t written) {
  return fmt::format("   8   0 {} 1 0 {} 1 1 0 {} 1 0 {} 1 0 0 0 0 0 0\n", name, read, written,
                     busy);
}

inline std::string net_dev_row(std::string_view name, std::uint64_t received, std::uint64_t sent) {
  return fmt::format("{:>6}: {} 1 0 0 0 0 0 0 {} 1 0 0 0 0 0 0\n", name, received, sent);
}

constexpr std::string_view net_dev_header = "Inter-|   Receive  |  Transmit\n face |bytes|bytes\n";

/// The procfs and sysfs of a made-up node with two CPUs, whose counters advance as it is told.
class FakeNode : public Scratch {
 public:
  double cpu = 0.25;
  std::map<std::string, std::uint64_t> sent_per_second{{"lo", 7777}, {"eth0", 2000}};

  FakeNode() {
    write("sys/block/sda/device", "");
    write("sys/class/net/eth0/device", "");
    write("sys/class/net/eth0/speed", "1000\n");
    write("proc/meminfo", "MemTotal: 1000 kB\nMemFree: 100 kB\nMemAvailable: 400 kB\n");
    run_for(0);
  }

  [[nodiscard]] Config config() const {
    Config config;
    config.listen = Address{"127.0.0.1", 0};
    config.procfs = path("proc");
    config.sysfs = path("sys");
    return config;
  }

  void run_for(std::uint64_t seconds) {
    uptime_ += seconds;
    busy_ticks_ += static_cast<std::uint64_t>(200 * cpu * static_cast<double>(seconds));
    write("proc/stat", fmt::format("cpu  {} 0 0 {} 0 0 0 0 0 0\ncpu0 0\ncpu1 0\n", busy_ticks_,
                                   200 * uptime_ - busy_ticks_));
    write("proc/diskstats", diskstats_row("sda", 100 * uptime_, 2 * uptime_, 8 * uptime_) +
                                diskstats_row("sda1", 100 * uptime_, 2 * uptime_, 8 * uptime_));
    std::string interfaces(net_dev_header);
    for (const auto& [name, rate] : sent_per_second) {
      interfaces += net_dev_row(name, 500 * uptime_, rate * uptime_);
    }
    write("proc/net/dev", interfaces);
    for (const std::string resource : {"cpu", "io"}) {
      write("proc/pressure/" + resource,
            fmt::format("some avg10=0.00 total={}\n", 50'000 * uptime_));
    }
  }

 private:
  std::uint64_t uptime_ = 1000;
  std::uint64_t busy_ticks_ = 0;
};

}  // namespace foreload
