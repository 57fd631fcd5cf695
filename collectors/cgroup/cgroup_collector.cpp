#include "collectors/cgroup/cgroup_collector.hpp"

#include <cmath>

#include "collectors/cgroup/parsers.hpp"
#include "collectors/procfs/fields.hpp"
#include "collectors/procfs/parsers.hpp"
#include "collectors/rates.hpp"

namespace foreload {
namespace {

/// A controller's files appear when it is switched on, as by a first CPUQuota=.
constexpr Seconds max_layout_age{10};

/// The CPUs that the cgroup may use: the least of its quotas, its CPU sets and the machine's.
double cpus_allowed(CgroupLayout& layout) {
  double cpus = HUGE_VAL;
  for (KernelFile& list : layout.cpu_lists) {
    if (const auto count = list.parse(parse_cpu_list))
      cpus = std::min(cpus, static_cast<double>(count));
  }
  for (auto& [allowed_file, period_file] : layout.quotas) {
    std::optional<double> period = period_file ? period_file->parse(parse_limit) : std::nullopt;
    const auto allowed = allowed_file.parse([&](std::string_view text) {
      const std::string_view first = take_word(text);
      if (!period) period = parse_limit(text);
      return parse_limit(first);
    });
    if (allowed && period) cpus = std::min(cpus, *allowed / *period);
  }
  return std::isfinite(cpus) ? cpus : static_cast<double>(sysconf(_SC_NPROCESSORS_ONLN));
}

}  // namespace

CgroupCollector::CgroupCollector(std::filesystem::path sysfs, const std::string& name,
                                 std::string path)
    : sysfs_(std::move(sysfs)), name_("cgroup:" + name), path_(std::move(path)) {
  const auto define = [&](Index index, std::string_view signal) {
    gauges_[index].reading.signal = make_built_in(signal, {{"cgroup", name}});
  };
  define(cpu, "cgroup_cpu");
  define(throttled, "cgroup_throttled");
  define(memory, "cgroup_memory");
  define(bytes_read, "cgroup_read");
  define(bytes_written, "cgroup_write");
  define(cpu_pressure, "cgroup_cpu_pressure");
  define(io_pressure, "cgroup_io_pressure");
  gauges_[cpu].exists = true;
}

void CgroupCollector::read(Seconds elapsed) {
  for (Gauge& gauge : gauges_) gauge.reading.value.reset();
  layout_age_ += elapsed;
  if (layout_age_ >= max_layout_age) {
    layout_.reset();
    layout_age_ = {};
  }
  CgroupLayout& layout = layout_ ? *layout_ : layout_.emplace(CgroupLayout::find(sysfs_, path_));
  try {
    read_cpu(layout, elapsed);
    read_memory(layout);
    read_io(layout, elapsed);
  } catch (const Error&) {
    layout_.reset();  // it may come back with other controllers
    throw;
  }
}

void CgroupCollector::report(std::vector<Reading>& readings) const {
  for (const Gauge& gauge : gauges_) {
    if (gauge.exists) readings.push_back(gauge.reading);
  }
}

void CgroupCollector::read_cpu(CgroupLayout& layout, Seconds elapsed) {
  const auto used = layout.cpu_time.read();
  if (!used) throw Error("the cgroup {} accounts no CPU time", quote(path_));
  const Seconds per_count(layout.seconds_per_count / cpus_allowed(layout));
  gauges_[cpu].set(share_of_time(gauges_[cpu].counter.advance(*used), per_count, elapsed));

  // Throttled time is summed over CPUs, and so has no upper limit. The share of periods has.
  const auto all = layout.periods.read();
  const auto stopped = layout.throttled_periods.read();
  if (!all || !stopped) return;
  const auto new_periods = periods_.advance(*all);
  const auto new_stopped = gauges_[throttled].counter.advance(*stopped);
  std::optional<double> share;
  if (new_periods && new_stopped) {
    share = std::min(
        1.0, static_cast<double>(*new_stopped) / std::max(1.0, static_cast<double>(*new_periods)));
  }
  gauges_[throttled].set(share);
}

void CgroupCollector::read_memory(CgroupLayout& layout) {
  const auto used = layout.working_set();
  if (!used) return;
  gauges_[memory].set(static_cast<double>(*used));

  std::optional<double>& capacity = gauges_[memory].reading.capacity;
  capacity.reset();
  for (KernelFile& file : layout.memory_limits) {
    if (const auto limit = file.parse(parse_limit))
      capacity = std::min(*limit, capacity.value_or(*limit));
  }
}

void CgroupCollector::read_io(CgroupLayout& layout, Seconds elapsed) {
  if (layout.io) {
    const IoBytes bytes = layout.io->parse(parse_cgroup_io);
    gauges_[bytes_read].set(rate(gauges_[bytes_read].counter.advance(bytes.read), 1, elapsed));
    gauges_[bytes_written].set(
        rate(gauges_[bytes_written].counter.advance(bytes.written), 1, elapsed));
  }
  const auto read_pressure = [&](std::optional<KernelFile>& file, Gauge& gauge) {
    if (!file) return;
    const auto stalled = gauge.counter.advance(file->parse(parse_pressure));
    gauge.set(share_of_time(stalled, std::chrono::microseconds(1), elapsed));
  };
  read_pressure(layout.cpu_pressure, gauges_[cpu_pressure]);
  read_pressure(layout.io_pressure, gauges_[io_pressure]);
}

}  // namespace foreload
