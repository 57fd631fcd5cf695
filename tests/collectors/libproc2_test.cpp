// The collectors against libproc2, on this machine's real /proc, over the same interval.
// Other work may be going on, so libproc2 reads just outside and just inside each of our reads,
// and our figure must lie between its two.

#include <fcntl.h>
#include <libproc2/diskstats.h>
#include <libproc2/meminfo.h>
#include <libproc2/stat.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "collectors/cpu.hpp"
#include "collectors/devices/device_collector.hpp"
#include "collectors/memory.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/scratch.hpp"

namespace foreload {
namespace {

using namespace std::chrono_literals;

double value_of(const Collector& collector, std::size_t index) {
  std::vector<Reading> readings;
  collector.report(readings);
  return readings.at(index).value.value_or(NAN);
}

struct Increase {
  double least;
  double most;
};

/// Reads the collector before and after `work`, as if one second apart.
std::vector<Increase> increases_over(Collector& collector, auto oracle, auto work) {
  const auto outer_start = oracle();
  collector.read(1s);
  const auto inner_start = oracle();
  work();
  const auto inner_end = oracle();
  collector.read(1s);
  const auto outer_end = oracle();
  std::vector<Increase> increases;
  increases.reserve(outer_start.size());
  for (std::size_t i = 0; i < outer_start.size(); ++i) {
    increases.push_back({inner_end[i] - inner_start[i], outer_end[i] - outer_start[i]});
  }
  return increases;
}

std::array<double, 2> busy_and_idle_ticks() {
  std::array items{STAT_TIC_IDLE,   STAT_TIC_IOWAIT, STAT_TIC_USER,    STAT_TIC_NICE,
                   STAT_TIC_SYSTEM, STAT_TIC_IRQ,    STAT_TIC_SOFTIRQ, STAT_TIC_STOLEN};
  stat_info* info = nullptr;
  procps_stat_new(&info);
  const stat_stack* stack = procps_stat_select(info, items.data(), items.size());
  std::array<double, 2> ticks{};
  for (std::size_t i = 0; i < items.size(); ++i) {
    ticks[i < 2 ? 1 : 0] += static_cast<double>(stack->head[i].result.ull_int);
  }
  procps_stat_unref(&info);
  return ticks;
}

double memory_in_use() {
  meminfo_info* info = nullptr;
  procps_meminfo_new(&info);
  const auto total = procps_meminfo_get(info, MEMINFO_MEM_TOTAL)->result.ul_int;
  const auto available = procps_meminfo_get(info, MEMINFO_MEM_AVAILABLE)->result.ul_int;
  procps_meminfo_unref(&info);
  return 1 - static_cast<double>(available) / static_cast<double>(total);
}

double sectors_written(const DeviceNames& names) {
  diskstats_info* info = nullptr;
  procps_diskstats_new(&info);
  double sectors = 0;
  for (const auto name : names) {
    const auto* found =
        procps_diskstats_get(info, std::string(name).c_str(), DISKSTATS_WRITE_SECTORS);
    if (found != nullptr) sectors += static_cast<double>(found->result.ul_int);
  }
  procps_diskstats_unref(&info);
  return sectors;
}

TEST(Libproc2, AgreesOnACpuBurn) {
  CpuCollector collector("/proc", false);
  const auto ticks = increases_over(collector, busy_and_idle_ticks, [] {
    for (const auto start = std::clock(); std::clock() - start < CLOCKS_PER_SEC / 2;) {
    }
  });
  const auto [busy, idle] = std::pair(ticks[0], ticks[1]);
  EXPECT_GT(busy.least, 30);
  EXPECT_GE(value_of(collector, 0), (busy.least - 1) / (busy.least + idle.most));
  EXPECT_LE(value_of(collector, 0), (busy.most + 1) / (busy.most + idle.least));
}

TEST(Libproc2, AgreesOnMemory) {
  MemoryCollector collector("/proc");
  const double before = memory_in_use();
  collector.read(1s);
  const double after = memory_in_use();
  EXPECT_NEAR(value_of(collector, 0), (before + after) / 2, std::abs(after - before) + 0.001);
}

TEST(Libproc2, AgreesOnADiskWrite) {
  Scratch folder;
  struct stat status {};
  ASSERT_EQ(stat(folder.path("").c_str(), &status), 0);
  const auto inventory = std::make_shared<InventoryScanner>("/sys");
  DeviceNames hardware;
  for (const auto& [name, facts] : inventory->latest()->disks) {
    if (facts.physical) hardware.insert(name);
  }
  if (major(status.st_dev) == 0 || hardware.empty()) GTEST_SKIP() << "TMPDIR is not on a disk";

  constexpr std::size_t size = 16 << 20;
  DeviceCollector collector(disks(), "/proc", inventory, {});
  const Increase sectors = increases_over(
      collector, [&] { return std::array{sectors_written(hardware)}; },
      [&] {
        fsync(
            Descriptor(open(folder.write("data", std::string(size, 'x')).c_str(), O_RDONLY)).get());
      })[0];
  EXPECT_GE(value_of(collector, 2), size);
  EXPECT_GE(value_of(collector, 2), 512 * sectors.least);
  EXPECT_LE(value_of(collector, 2), 512 * sectors.most);
}

}  // namespace
}  // namespace foreload
