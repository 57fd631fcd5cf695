#include "agent/health_log.hpp"

#include <fmt/core.h>

#include <utility>

namespace foreload {
namespace {

/// A trouble has ended only after this many ticks without it.
constexpr unsigned calm_ticks = 10;

}  // namespace

HealthLog::Trouble::Change HealthLog::Trouble::update(bool present) {
  if (present) return std::exchange(calm_needed_, calm_ticks) == 0 ? Change::began : Change::none;
  if (calm_needed_ == 0) return Change::none;
  return --calm_needed_ == 0 ? Change::ended : Change::none;
}

void HealthLog::note(const Frame& frame) {
  using Change = Trouble::Change;
  for (const CollectorHealth& collector : frame.collectors) {
    CollectorTroubles& troubles = collectors_[collector.name];
    const Change change = troubles.failing.update(!collector.problem.empty());
    if (change == Change::began) {
      log_(Severity::warning, fmt::format("collector {} failed, and will keep trying: {}",
                                          collector.name, collector.problem));
    } else if (change == Change::ended) {
      log_(Severity::info, fmt::format("collector {} has recovered", collector.name));
    }
    if (troubles.over_limit.update(collector.omitted > 0) == Change::began) {
      log_(Severity::warning,
           fmt::format("collector {} is at its limit and leaves out {}; raise the limit in the "
                       "config, or choose fewer",
                       collector.name, collector.omitted));
    }
  }
  const bool dropped =
      frame.dropped_samples > std::exchange(dropped_samples_, frame.dropped_samples);
  if (dropping_.update(dropped) == Change::began) {
    log_(Severity::warning, "the models fell behind, and samples were dropped");
  }
}

}  // namespace foreload
