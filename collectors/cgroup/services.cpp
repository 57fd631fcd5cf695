#include "collectors/cgroup/services.hpp"

#include <set>

#include "collectors/cgroup/layout.hpp"
#include "collectors/cgroup/parsers.hpp"

namespace foreload {
namespace {

namespace fs = std::filesystem;

void add_services(const fs::path& mount, std::set<std::string>& services) {
  std::vector<fs::path> waiting{""};
  while (!waiting.empty() && services.size() < max_services) {
    const fs::path group = std::move(waiting.back());
    waiting.pop_back();
    const std::size_t others = waiting.size();
    if (group.extension() != ".service" && group.extension() != ".scope") {
      std::error_code gone;
      for (fs::directory_iterator entry(mount / group, gone), end; entry != end;
           entry.increment(gone)) {
        if (!entry->is_symlink(gone) && entry->is_directory(gone))
          waiting.push_back(group / entry->path().filename());
      }
    }
    // systemd also gives a cgroup to each mount and socket, and to slices that are empty.
    const bool is_idle_unit = std::ranges::count(std::array{".mount", ".socket", ".swap", ".slice"},
                                                 group.extension().native()) > 0;
    if (waiting.size() == others && !group.empty() && !is_idle_unit) services.insert(group);
  }
}

ServiceUsage read_usage(CgroupLayout layout) {
  const IoBytes io = layout.io ? layout.io->parse(parse_cgroup_io) : IoBytes{};
  return {static_cast<double>(layout.cpu_time.read().value_or(0)) * layout.seconds_per_count,
          static_cast<double>(layout.working_set().value_or(0)),
          static_cast<double>(io.read + io.written)};
}

}  // namespace

ServiceUsages read_services(const fs::path& sysfs) {
  const fs::path root = sysfs / "fs/cgroup";
  std::set<std::string> services;
  if (std::error_code absent; fs::exists(root / "cgroup.controllers", absent)) {
    add_services(root, services);
  } else {
    for (const char* const mount : {"unified", "cpuacct", "cpu,cpuacct"})
      add_services(root / mount, services);
  }
  ServiceUsages usages;
  for (const std::string& service : services) {
    try {
      usages[service] = read_usage(CgroupLayout::find(sysfs, service));
    } catch (const Error&) {
      continue;  // it has just stopped
    }
  }
  return usages;
}

}  // namespace foreload
