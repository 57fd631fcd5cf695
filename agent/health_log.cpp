#include "agent/health_log.hpp"

#include <fmt/core.h>

#include <utility>

namespace foreload {
namespace {

/// A condition has ended only after this many ticks without it.
constexpr unsigned recovery_ticks = 10;

}  // namespace

HealthLog::Condition::Change HealthLog::Condition::update(bool present) {
  if (present)
    return std::exchange(ticks_to_recover_, recovery_ticks) == 0 ? Change::began : Change::none;
  if (ticks_to_recover_ == 0) return Change::none;
  return --ticks_to_recover_ == 0 ? Change::ended : Change::none;
}

void HealthLog::note(const CollectorHealth& collector) {
  using Change = Condition::Change;
  CollectorConditions& conditions = collectors_[collector.name];
  const Change change = conditions.failing.update(!collector.problem.empty());
  if (change == Change::began) {
    log_(Severity::warning, fmt::format("collector {} failed, and will keep trying: {}",
                                        collector.name, collector.problem));
  } else if (change == Change::ended) {
    log_(Severity::info, fmt::format("collector {} has recovered", collector.name));
  }
  if (conditions.notice != collector.notice) {
    conditions.notice = collector.notice;
    if (!collector.notice.empty())
      log_(Severity::warning, fmt::format("collector {}: {}", collector.name, collector.notice));
  }
  if (conditions.over_limit.update(collector.omitted > 0) == Change::began) {
    log_(Severity::warning,
         fmt::format("collector {} is at its limit and leaves out {}; raise the limit in the "
                     "config, or choose fewer",
                     collector.name, collector.omitted));
  }
}

void HealthLog::note(const Frame& frame) {
  for (const CollectorHealth& collector : frame.collectors) note(collector);
  const bool dropped =
      frame.dropped_samples > std::exchange(dropped_samples_, frame.dropped_samples);
  if (dropping_.update(dropped) == Condition::Change::began) {
    log_(Severity::warning, "the models fell behind, and samples were dropped");
  }
}

}  // namespace foreload
