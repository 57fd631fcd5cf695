#include "collectors/processes.hpp"

#include <fnmatch.h>
#include <libproc2/pids.h>

#include <array>
#include <span>

#include "collectors/rates.hpp"
#include "core/runtime/descriptor.hpp"
#include "core/text/error.hpp"

namespace foreload {
namespace {

enum Item : std::uint8_t { program, new_ticks, all_ticks, resident_pages };

double system_figure(int name) {
  return static_cast<double>(sysconf(name));
}

}  // namespace

void ProcessCollector::Release::operator()(pids_info* scanner) const {
  procps_pids_unref(&scanner);
}

ProcessCollector::ProcessCollector(const std::map<std::string, std::string>& patterns) {
  for (const auto& [name, pattern] : patterns) {
    groups_.push_back({pattern,
                       {make_built_in("process_cpu", {{"group", name}})},
                       {make_built_in("process_memory", {{"group", name}})}});
  }
}

void ProcessCollector::read(Seconds elapsed) {
  if (!scanner_) {
    std::array items{PIDS_CMD, PIDS_TICS_ALL_DELTA, PIDS_TICS_ALL, PIDS_RSS};
    pids_info* scanner = nullptr;
    if (procps_pids_new(&scanner, items.data(), items.size()) < 0)
      throw Error("cannot start libproc2");
    scanner_.reset(scanner);
  }
  const pids_fetch* const found = procps_pids_reap(scanner_.get(), PIDS_FETCH_TASKS_ONLY);
  if (found == nullptr) throw Error("cannot list the processes in /proc: {}", system_reason());

  const Seconds per_tick(1 / (system_figure(_SC_CLK_TCK) * system_figure(_SC_NPROCESSORS_ONLN)));
  for (Group& group : groups_) {
    std::uint64_t ticks = 0;
    std::uint64_t pages = 0;
    for (const pids_stack* process :
         std::span(found->stacks, static_cast<std::size_t>(found->counts->total))) {
      const pids_result* const items = process->head;
      if (fnmatch(group.pattern.c_str(), items[program].result.str, 0) != 0) continue;
      // When a process ID is used again, the difference from its last owner means nothing.
      ticks +=
          std::min<std::uint64_t>(items[new_ticks].result.u_int, items[all_ticks].result.ull_int);
      pages += items[resident_pages].result.ul_int;
    }
    group.cpu.value = share_of_time(ticks, per_tick, elapsed);
    group.memory.value = static_cast<double>(pages) * system_figure(_SC_PAGESIZE);
  }
}

void ProcessCollector::report(std::vector<Reading>& readings) const {
  for (const Group& group : groups_) readings.insert(readings.end(), {group.cpu, group.memory});
}

}  // namespace foreload
