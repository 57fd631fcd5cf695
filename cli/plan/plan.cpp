#include "cli/plan/plan.hpp"

#include <atomic>
#include <future>
#include <mutex>

namespace foreload {
namespace {

/// A horizon is cut into at most about so many steps, unless the user chooses the step.
constexpr double max_default_steps = 10'000;

Seconds default_step(Seconds spacing, const Horizon& horizon) {
  using namespace std::chrono_literals;
  const auto length_at = [&](Seconds step) {
    return horizon.length(std::chrono::ceil<Duration>(step));
  };
  if (horizon.length(1s) != horizon.length(2s)) return spacing;  // a number of steps
  for (const Seconds step : std::initializer_list<Seconds>{spacing, 1min, 5min, 1h, 24h}) {
    if (step >= spacing && length_at(step) / step <= max_default_steps) return step;
  }
  return spacing;
}

/// Calls `use` with each number below `count`, on as many threads as there are processors.
void in_parallel(std::size_t count, const std::function<void(std::size_t)>& use) {
  std::atomic<std::size_t> next = 0;
  const auto work = [&] {
    for (std::size_t index = 0; (index = next++) < count;) use(index);
  };
  std::vector<std::future<void>> others;
  while (others.size() + 1 < std::min<std::size_t>(count, std::thread::hardware_concurrency()))
    others.push_back(std::async(std::launch::async, work));
  work();
  for (std::future<void>& other : others) other.get();
}

}  // namespace

Plan Plan::of(std::vector<FiniteResource> resources, std::optional<Seconds> step,
              const ForecastOptions& options, std::shared_ptr<const Zone> zone,
              const std::function<void()>& on_done) {
  std::vector<const Trace*> traces;
  traces.reserve(resources.size());
  for (const FiniteResource& resource : resources) traces.push_back(&resource.trace);
  Plan plan{{}, options, Timeline::of(traces)};
  plan.timeline.step = step.value_or(default_step(plan.timeline.spacing, options.horizon));
  plan.timeline.zone = std::move(zone);
  for (FiniteResource& resource : resources) plan.entries.push_back({std::move(resource)});

  std::mutex reporting;
  in_parallel(plan.entries.size(), [&](std::size_t index) {
    auto& [resource, row] = plan.entries[index];
    row = plan_row(resource.trace, plan.timeline, resource.limit, options);
    const std::scoped_lock lock(reporting);
    on_done();
  });
  std::ranges::sort(plan.entries, {}, [](const Entry& entry) {
    return std::pair(entry.row.urgency(), std::string_view(entry.row.series));
  });
  return plan;
}

std::vector<PlanRow> Plan::rows() const {
  std::vector<PlanRow> rows(entries.size());
  std::ranges::transform(entries, rows.begin(), &Entry::row);
  return rows;
}

}  // namespace foreload
