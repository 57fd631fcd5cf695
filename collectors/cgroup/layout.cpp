#include "collectors/cgroup/layout.hpp"

#include "text/strings.hpp"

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

void find_pressure(CgroupLayout& layout, const fs::path& folder) {
  layout.cpu_pressure = if_readable(folder / "cpu.pressure");
  layout.io_pressure = if_readable(folder / "io.pressure");
}

CgroupLayout version_2(const fs::path& mount, const fs::path& group) {
  const fs::path folder = mount / group;
  CgroupLayout layout;
  layout.cpu_time = {if_readable(folder / "cpu.stat"), "usage_usec"};
  layout.seconds_per_count = 1e-6;
  layout.periods = {if_readable(folder / "cpu.stat"), "nr_periods"};
  layout.throttled_periods = {if_readable(folder / "cpu.stat"), "nr_throttled"};
  layout.memory = {if_readable(folder / "memory.current"), ""};
  layout.reclaimable_memory = {if_readable(folder / "memory.stat"), "inactive_file"};
  layout.io = if_readable(folder / "io.stat");
  find_pressure(layout, folder);
  for (KernelFile& file : at_every_level(mount, group, "cpu.max"))
    layout.quotas.push_back({std::move(file), {}});
  layout.memory_limits = at_every_level(mount, group, "memory.max");
  layout.cpu_lists = at_every_level(mount, group, "cpuset.cpus.effective");
  return layout;
}

CgroupLayout version_1(const fs::path& root, const fs::path& group) {
  const auto mount_of = [&](const char* controller) {
    return present(root / controller) ? root / controller : root / "cpu,cpuacct";
  };
  const fs::path cpu = mount_of("cpu");
  const fs::path memory = root / "memory";
  CgroupLayout layout;
  layout.cpu_time = {if_readable(mount_of("cpuacct") / group / "cpuacct.usage"), ""};
  layout.seconds_per_count = 1e-9;
  layout.periods = {if_readable(cpu / group / "cpu.stat"), "nr_periods"};
  layout.throttled_periods = {if_readable(cpu / group / "cpu.stat"), "nr_throttled"};
  layout.memory = {if_readable(memory / group / "memory.usage_in_bytes"), ""};
  layout.reclaimable_memory = {if_readable(memory / group / "memory.stat"), "total_inactive_file"};
  layout.io = if_readable(root / "blkio" / group / "blkio.throttle.io_service_bytes");
  find_pressure(layout, root / "unified" / group);
  for (const fs::path& level : levels_with(cpu, group, "cpu.cfs_quota_us")) {
    layout.quotas.push_back(
        {KernelFile(level / "cpu.cfs_quota_us"), KernelFile(level / "cpu.cfs_period_us")});
  }
  layout.memory_limits = at_every_level(memory, group, "memory.limit_in_bytes");
  layout.cpu_lists = at_every_level(root / "cpuset", group, "cpuset.cpus");
  return layout;
}

}  // namespace

CgroupLayout CgroupLayout::find(const fs::path& sysfs, std::string_view path) {
  constexpr std::string_view usual_root = "/sys/fs/cgroup";
  if (path.starts_with(usual_root)) path.remove_prefix(usual_root.size());
  while (path.ends_with('/')) path.remove_suffix(1);
  const fs::path group = fs::path(path).relative_path();
  const fs::path root = sysfs / "fs/cgroup";

  // A hybrid host has version 1's controllers, with version 2 mounted beside them.
  CgroupLayout layout = version_1(root, group);
  if (!layout.cpu_time.file) layout = version_2(root, group);
  if (!layout.cpu_time.file) layout = version_2(root / "unified", group);
  if (!layout.cpu_time.file)
    throw Error("no cgroup {} under {}", quote(group.native()), root.native());
  if (auto online = if_readable(sysfs / "devices/system/cpu/online"))
    layout.cpu_lists.push_back(std::move(*online));
  return layout;
}

}  // namespace foreload
