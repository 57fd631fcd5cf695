#include "collectors/cgroup/layout.hpp"

#include <algorithm>

#include "collectors/procfs/fields.hpp"
#include "collectors/procfs/parsers.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

namespace fs = std::filesystem;

bool present(const fs::path& path) {
  std::error_code absent;
  return fs::exists(path, absent);
}

std::optional<KernelFile> if_readable(const fs::path& path) {
  return read_attribute(path) ? std::optional(KernelFile(path)) : std::nullopt;
}

/// The cgroup's folder and those above it, as far as they hold this file.
std::vector<fs::path> levels_with(const fs::path& mount, fs::path group, const char* file) {
  std::vector<fs::path> levels;
  for (;; group = group.parent_path()) {
    if (present(mount / group / file)) levels.push_back(mount / group);
    if (group.empty()) return levels;
  }
}

std::vector<KernelFile> at_every_level(const fs::path& mount, const fs::path& group,
                                       const char* file) {
  std::vector<KernelFile> files;
  for (const fs::path& level : levels_with(mount, group, file)) files.emplace_back(level / file);
  return files;
}

void find_cpu_v1(CgroupLayout& layout, const fs::path& root, const fs::path& group) {
  const auto mount_of = [&](const char* controller) {
    return present(root / controller) ? root / controller : root / "cpu,cpuacct";
  };
  const fs::path cpu = mount_of("cpu");
  layout.cpu_time = {if_readable(mount_of("cpuacct") / group / "cpuacct.usage"), ""};
  layout.seconds_per_count = 1e-9;
  layout.periods = {if_readable(cpu / group / "cpu.stat"), "nr_periods"};
  layout.throttled_periods = {if_readable(cpu / group / "cpu.stat"), "nr_throttled"};
  for (const fs::path& level : levels_with(cpu, group, "cpu.cfs_quota_us")) {
    layout.quotas.push_back(
        {KernelFile(level / "cpu.cfs_quota_us"), KernelFile(level / "cpu.cfs_period_us")});
  }
}

void find_cpu_v2(CgroupLayout& layout, const fs::path& mount, const fs::path& group) {
  const fs::path stat = mount / group / "cpu.stat";
  if (!layout.cpu_time.file) {
    layout.cpu_time = {if_readable(stat), "usage_usec"};
    layout.seconds_per_count = 1e-6;
  }
  if (!layout.periods.file) {
    layout.periods = {if_readable(stat), "nr_periods"};
    layout.throttled_periods = {if_readable(stat), "nr_throttled"};
  }
  for (KernelFile& file : at_every_level(mount, group, "cpu.max"))
    layout.quotas.push_back({std::move(file), {}});
}

/// What the two versions call the same things.
struct MemoryFiles {
  const char* used;
  const char* reclaimable;
  const char* limit;
};

void find_memory(CgroupLayout& layout, const fs::path& mount, const fs::path& group,
                 MemoryFiles names) {
  if (layout.memory.file) return;
  layout.memory = {if_readable(mount / group / names.used), ""};
  layout.reclaimable_memory = {if_readable(mount / group / "memory.stat"), names.reclaimable};
  layout.memory_limits = at_every_level(mount, group, names.limit);
}

void find_io(CgroupLayout& layout, const fs::path& v1, const fs::path& v2) {
  // Without the recursive file, what a cgroup's children do is missed.
  layout.io = if_readable(v1 / "blkio.throttle.io_service_bytes_recursive");
  if (!layout.io) layout.io = if_readable(v1 / "blkio.throttle.io_service_bytes");
  if (!layout.io) layout.io = if_readable(v2 / "io.stat");
  layout.io_pressure = if_readable(v2 / "io.pressure");
}

}  // namespace

std::optional<std::uint64_t> CgroupLayout::Figure::read() {
  if (!file) return std::nullopt;
  return file->parse([&](std::string_view text) {
    return key.empty() ? take_count(text, 1) : find_count(text, key);
  });
}

std::optional<std::uint64_t> CgroupLayout::working_set() {
  const auto used = memory.read();
  if (!used) return std::nullopt;
  return *used - std::min(*used, reclaimable_memory.read().value_or(0));
}

CgroupLayout CgroupLayout::find(const fs::path& sysfs, std::string_view path) {
  constexpr std::string_view usual_root = "/sys/fs/cgroup";
  if (path.starts_with(usual_root)) path.remove_prefix(usual_root.size());
  while (path.ends_with('/')) path.remove_suffix(1);
  const fs::path group = fs::path(path).relative_path();
  const fs::path root = sysfs / "fs/cgroup";

  // On a hybrid host, version 2 is mounted beside version 1, and each controller is in either.
  const fs::path v2 = present(root / "unified" / group) && !present(root / "cgroup.controllers")
                          ? root / "unified"
                          : root;
  CgroupLayout layout;
  find_cpu_v1(layout, root, group);
  find_cpu_v2(layout, v2, group);
  if (!layout.cpu_time.file)
    throw Error("no cgroup {} under {}", quote(group.native()), root.native());
  layout.cpu_pressure = if_readable(v2 / group / "cpu.pressure");
  find_memory(layout, root / "memory", group,
              {"memory.usage_in_bytes", "total_inactive_file", "memory.limit_in_bytes"});
  find_memory(layout, v2, group, {"memory.current", "inactive_file", "memory.max"});
  find_io(layout, root / "blkio" / group, v2 / group);
  layout.cpu_lists = at_every_level(root / "cpuset", group, "cpuset.cpus");
  std::ranges::move(at_every_level(v2, group, "cpuset.cpus.effective"),
                    std::back_inserter(layout.cpu_lists));
  if (auto online = if_readable(sysfs / "devices/system/cpu/online"))
    layout.cpu_lists.push_back(std::move(*online));
  return layout;
}

}  // namespace foreload
