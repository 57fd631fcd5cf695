#include "cli/size/sizing.hpp"

namespace foreload {
namespace {

constexpr std::size_t max_points_kept = 600;

/// `following` and `fixed` are the last week's use that does and does not follow traffic.
void finish(Sizing& sizing, std::span<const double> following, std::span<const double> fixed,
            const SizeOptions& options) {
  const Hosts& hosts = sizing.hosts;
  Resource& resource = sizing.resource;
  sizing.coming = resource.history.peak(options.forecast);
  sizing.coming.median = resource.range.clamp(sizing.coming.median);
  sizing.needed = std::max(sizing.coming.upper, resource.range.lowest) / sizing.target;
  sizing.hosts_needed = hosts.needed_for(sizing.needed, options.lose, !following.empty());
  sizing.headroom = hosts.headroom(following, fixed, sizing.target, 0);
  sizing.headroom_after_loss =
      hosts.headroom(following, fixed, sizing.target, std::max<std::size_t>(options.lose, 1));
  const bool counts_loss = !following.empty() && options.lose < hosts.count();
  const double limit = sizing.target * hosts.capacity(counts_loss ? options.lose : 0);
  resource.limit = limit > 0 ? std::optional(Limit{limit}) : std::nullopt;
}

double highest_of(std::span<const double> values) {
  double highest = NAN;
  for (const double value : values) highest = std::fmax(highest, value);
  return highest;
}

}  // namespace

PeakHistory highs_of(std::span<const double> values, Seconds spacing, Timeline timeline) {
  timeline.spacing = spacing;
  PeakHistory::Builder builder(timeline, {});
  for (std::size_t t = 0; t < values.size(); ++t)
    builder.add(
        {timeline.now - static_cast<double>(values.size() - 1 - t) * spacing.count(), values[t]});
  return std::move(builder).finish();
}

Sizing Sizing::of(Resource resource, Hosts hosts, double target, const SizeOptions& options) {
  Sizing sizing{std::move(resource), std::move(hosts), target};
  PeakHistory& history = sizing.resource.history;
  sizing.peak = history.recent_peak();
  const bool follows_traffic = sizing.resource.kind == SignalKind::load;
  if (follows_traffic && options.traffic != 1) {
    for (double& high : history.extremes) high *= options.traffic;
    sizing.resource.range.highest = HUGE_VAL;
  }
  finish(sizing, std::span(&sizing.peak, follows_traffic ? 1 : 0), {}, options);
  return sizing;
}

std::optional<Sizing> Sizing::by_requests(Resource resource, const RequestCost::Observed& observed,
                                          Hosts hosts, double target, const SizeOptions& options) {
  const std::optional<RequestCost> cost = RequestCost::fit(observed);
  if (!cost) return std::nullopt;
  const std::size_t size = observed.use.size();
  const std::size_t week = std::clamp<std::size_t>(
      ForecastRequest{observed.step}.steps_in(std::chrono::weeks(1)), 1, size);
  const std::size_t since = std::max(size - week, cost->change ? cost->change->step : 0);
  const Timeline timeline = resource.history.timeline;

  AgainstRequests against{.cost = *cost,
                          .most_seen = highest_of(observed.requests),
                          .last_weeks_peak = highest_of(observed.requests.last(week))};
  if (cost->change)
    against.changed_at =
        timeline.now - static_cast<double>(size - 1 - cost->change->step) * observed.step.count();
  for (std::size_t t = since; t < size; t += 1 + (size - since) / max_points_kept) {
    if (!std::isnan(observed.requests[t] + observed.use[t]))
      against.points.push_back({observed.requests[t], observed.use[t]});
  }
  std::ranges::sort(against.points, {}, &Sample::time);

  resource.history = highs_of(cost->demand(observed, options.traffic), observed.step, timeline);
  Sizing sizing{.resource = std::move(resource),
                .hosts = std::move(hosts),
                .target = target,
                .peak = highest_of(observed.use.last(week)),
                .requests = std::move(against)};
  Means following;
  for (const double requests : observed.requests.last(cost->per_request > 0 ? week : 0))
    following.push_back(cost->per_request * requests);
  const Means fixed = cost->demand(observed, 0);
  finish(sizing, following, std::span(fixed).last(week), options);
  return sizing;
}

}  // namespace foreload
