#include "cli/plan/plan.hpp"

#include "trackers/capacity/routine.hpp"

namespace foreload {

std::optional<PeakHistory> without_routine(const Resource& resource) {
  if (resource.kind != SignalKind::load || !resource.limit || resource.limit->is_floor)
    return std::nullopt;
  return without_routine(resource.history, resource.limit->value);
}

void Planner::add(Resource resource) {
  const Limit limit = resource.limit.value_or(Limit{});
  const PeakHistory& history = resource.history;
  const std::optional<PeakHistory> rest = without_routine(resource);
  const CapacityForecast forecast = (rest ? *rest : history).time_to(limit, plan_.options);
  Plan::Entry entry{.name = resource.name,
                    .unit = resource.unit,
                    .row = {forecast, {}, history.present, history.timeline.now},
                    .peak = history.recent_peak(limit.is_floor),
                    .add = forecast.chance ? forecast.shortfall / resource.share : NAN,
                    .time_at_limit = history.time_at_limit,
                    .is_routine = rest && forecast.likely == HUGE_VAL};

  const std::scoped_lock lock(mutex_);
  std::vector<Plan::Drawn>& drawn = plan_.drawn;
  const auto place = std::ranges::upper_bound(
      drawn, entry.rank(), {}, [](const Plan::Drawn& each) { return each.entry.rank(); });
  if (place - drawn.begin() < std::ptrdiff_t{Charts::max_drawn})
    drawn.insert(place, {entry, std::move(resource)});
  if (drawn.size() > Charts::max_drawn) drawn.pop_back();
  plan_.entries.push_back(std::move(entry));
}

Plan Planner::finish() && {
  std::ranges::sort(plan_.entries, {}, &Plan::Entry::rank);
  return std::move(plan_);
}

}  // namespace foreload
