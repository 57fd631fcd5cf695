#include <sys/prctl.h>

#include "collectors/cgroup/cgroup_collector.hpp"
#include "collectors/processes.hpp"
#include "tests/support/checks.hpp"
#include "tests/support/scratch.hpp"

namespace foreload {
namespace {

std::map<std::string, Reading> read_from(Collector& collector) {
  collector.read(Seconds(1));
  std::vector<Reading> readings;
  collector.report(readings);
  std::map<std::string, Reading> by_id;
  for (const Reading& reading : readings) by_id[reading.signal->id()] = reading;
  return by_id;
}

class Cgroups : public testing::Test {
 protected:
  Cgroups() { sysfs.write("devices/system/cpu/online", "0-7\n"); }

  void write(const std::string& file, const std::string& text) {
    sysfs.write("fs/cgroup/" + file, text + "\n");
  }

  /// `write_at` writes the files as they stand after so many seconds.
  void expect_usual_figures(auto write_at) {
    write_at(1);
    read_from(collector);
    write_at(2);
    const auto readings = read_from(collector);
    const std::map<std::string, double> expected{{"cpu", 0.6},    {"throttled", 0.3},
                                                 {"memory", 700}, {"read", 30},
                                                 {"write", 500},  {"cpu_pressure", 0.25}};
    EXPECT_EQ(readings.size(), expected.size());
    for (const auto& [name, value] : expected) {
      EXPECT_THAT(readings.at("cgroup_" + name + ":web").value, about(value)) << name;
    }
    EXPECT_EQ(readings.at("cgroup_memory:web").capacity, 4096);
  }

  Scratch sysfs;
  CgroupCollector collector{sysfs.path(""), "web", "/sys/fs/cgroup/slice/web/"};
};

TEST_F(Cgroups, Version2IsHeldToItsParentsLimits) {
  write("slice/cpu.max", "50000 100000");
  write("slice/web/cpu.max", "max 100000");
  write("slice/memory.max", "4096");
  write("slice/web/memory.max", "max");
  write("slice/web/memory.current", "1000");
  write("slice/web/memory.stat", "anon 1\ninactive_file 300");
  expect_usual_figures([&](int t) {
    write("slice/web/cpu.stat",
          fmt::format("usage_usec {}\nnr_periods {}\nnr_throttled {}", 300'000 * t, 10 * t, 3 * t));
    write("slice/web/io.stat", fmt::format("8:0 wbytes={} rbytes={} rios=9\n8:16\n8:32 rbytes={}",
                                           500 * t, 10 * t, 20 * t));
    write("slice/web/cpu.pressure", fmt::format("some total={}", 250'000 * t));
  });
}

TEST_F(Cgroups, Version1OnAHybridHost) {
  for (const std::string level : {"cpu,cpuacct/slice/", "cpu,cpuacct/slice/web/"})
    write(level + "cpu.cfs_period_us", "10000");
  write("cpu,cpuacct/slice/cpu.cfs_quota_us", "-1");
  write("cpu,cpuacct/slice/web/cpu.cfs_quota_us", "5000");
  write("memory/memory.limit_in_bytes", "9223372036854771712");
  write("memory/slice/web/memory.limit_in_bytes", "4096");
  write("memory/slice/web/memory.usage_in_bytes", "1000");
  write("memory/slice/web/memory.stat", "inactive_file 1\ntotal_inactive_file 300");
  expect_usual_figures([&](int t) {
    write("cpu,cpuacct/slice/web/cpuacct.usage", fmt::format("{}", 300'000'000 * t));
    write("cpu,cpuacct/slice/web/cpu.stat",
          fmt::format("nr_periods {}\nnr_throttled {}", 100 * t, 30 * t));
    write("blkio/slice/web/blkio.throttle.io_service_bytes",
          fmt::format("8:0 Read {}\n8:0 Write {}\n8:0 Total 9\nTotal 9", 30 * t, 500 * t));
    write("unified/slice/web/cpu.pressure", fmt::format("some total={}", 250'000 * t));
  });
}

TEST_F(Cgroups, WithoutAQuotaTheCpuSetIsTheCapacityAndARestartIsAGap) {
  const auto cpu_after = [&](int microseconds) {
    write("slice/web/cpuset.cpus.effective", "0-2,5");
    write("slice/web/cpu.stat", fmt::format("usage_usec {}", microseconds));
    return read_from(collector).at("cgroup_cpu:web").value;
  };
  cpu_after(9'000'000);
  EXPECT_THAT(cpu_after(10'000'000), about(0.25));
  sysfs.remove("fs/cgroup/slice/web");
  EXPECT_THAT(error_of([&] { read_from(collector); }), HasSubstr("No such file"));
  EXPECT_THAT(error_of([&] { read_from(collector); }), HasSubstr(R"(no cgroup "slice/web")"));
  EXPECT_EQ(cpu_after(5), std::nullopt);
  EXPECT_THAT(cpu_after(2'000'005), about(0.5));
}

TEST_F(Cgroups, AQuotaThatIsSetLaterIsFound) {
  std::optional<double> cpu;
  for (int second = 0; second < 12; ++second) {
    write("slice/web/cpu.stat", fmt::format("usage_usec {}", 500'000 * second));
    cpu = read_from(collector).at("cgroup_cpu:web").value;
    write("slice/web/cpu.max", "50000 100000");
  }
  EXPECT_THAT(cpu, about(1));
}

TEST(Processes, AddUpTheProcessesThatMatch) {
  const std::string name = fmt::format("fl{}x", getpid());
  prctl(PR_SET_NAME, name.c_str());
  ProcessCollector collector({{"us", fmt::format("fl{}?", getpid())}, {"nobody", "no-such-name"}});
  read_from(collector);
  for (const auto start = std::clock(); std::clock() - start < CLOCKS_PER_SEC * 3 / 10;) {
  }
  const auto readings = read_from(collector);
  const auto cpus = static_cast<double>(sysconf(_SC_NPROCESSORS_ONLN));
  EXPECT_THAT(readings.at("process_cpu:us").value, about(0.32 / cpus, 0.08 / cpus));
  EXPECT_GT(readings.at("process_memory:us").value, 1e6);
  EXPECT_EQ(readings.at("process_memory:nobody").value, 0);
}

}  // namespace
}  // namespace foreload
