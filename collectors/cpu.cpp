#include "collectors/cpu.hpp"

#include <algorithm>
#include <numeric>

namespace foreload {
namespace {

constexpr double ticks_per_second = 100;  // USER_HZ, on every architecture but Alpha

/// Idle and iowait may fall a little at any time. A fall this large is a hotplug or a migration.
constexpr double max_fall = 3 * ticks_per_second;

/// Ticks are accounted late and in lumps, so a count is refused only far beyond the possible.
constexpr double implausible_factor = 4;
constexpr Seconds accounting_lag{0.5};

/// Assumed where the file has no line for each CPU.
constexpr std::size_t max_cpus = 8192;

}  // namespace

std::optional<CpuUse> cpu_use(const CpuTimes& before, const CpuTimes& after, Seconds elapsed) {
  // An offline CPU's idle time comes from another counter, so the sums jump at a hotplug.
  if (before.online_cpus != after.online_cpus) return std::nullopt;
  const auto cpus = static_cast<double>(after.online_cpus > 0 ? after.online_cpus : max_cpus);
  const double plausible =
      implausible_factor * (elapsed + accounting_lag).count() * ticks_per_second * cpus;

  std::array<double, CpuTimes::columns> spent{};
  bool steal_known = true;
  for (std::size_t column = 0; column < spent.size(); ++column) {
    const auto change =
        static_cast<double>(static_cast<std::int64_t>(after.ticks[column] - before.ticks[column]));
    if (change > -max_fall && change <= plausible) {
      spent[column] = std::max(change, 0.0);
    } else if (column == CpuTimes::steal) {
      steal_known = false;  // it can stay garbage for days, and the other columns are still good
    } else {
      return std::nullopt;
    }
  }

  const double total = std::accumulate(spent.begin(), spent.end(), 0.0);
  if (total == 0) return std::nullopt;
  return CpuUse{
      .busy = (total - spent[CpuTimes::idle] - spent[CpuTimes::iowait]) / total,
      .steal = steal_known ? std::optional(spent[CpuTimes::steal] / total) : std::nullopt};
}

CpuCollector::CpuCollector(const std::filesystem::path& procfs, bool with_steal)
    : stat_(procfs / "stat"), with_steal_(with_steal) {}

void CpuCollector::read(Seconds elapsed) {
  const CpuTimes times = stat_.parse(parse_stat);
  const auto use = cpu_use(previous_, times, elapsed);
  previous_ = times;
  busy_.value = use ? std::optional(use->busy) : std::nullopt;
  steal_.value = use ? use->steal : std::nullopt;
}

void CpuCollector::report(std::vector<Reading>& readings) const {
  readings.push_back(busy_);
  if (with_steal_) readings.push_back(steal_);
}

}  // namespace foreload
