#include "exporters/metrics.hpp"

#include "core/runtime/version.hpp"
#include "exporters/exposition.hpp"

namespace foreload {
namespace {

// These have a series for each value of a label, and so are no single field.
constexpr Metric trend{"trend", "The samples, smoothed by a tracker.", true};
constexpr Metric capacity_chance{"capacity_chance_ratio",
                                 "The chance of reaching the capacity within the horizon."};
constexpr Metric load_state{"load_state", "1 for the state that the node is in, 0 for the others."};
constexpr Metric build{"build_info", "The agent's version."};
constexpr Metric history_dropped{"history_dropped_total",
                                 "Items lost on their way to the store or the long forecasts."};

/// The one at which a lean scrape has scores: the nearest to that which the shipped rules read.
Duration scored_horizon(const SignalSpec& spec) {
  constexpr Duration preferred = std::chrono::seconds(30);
  const bool is_short = !spec.online.horizons.empty();
  Duration nearest = Duration::max();
  for (const std::size_t steps : is_short ? spec.online.horizons : spec.batch.horizons) {
    const Duration horizon =
        static_cast<Duration::rep>(steps) * (is_short ? spec.schedule.interval : slot_length);
    if (abs(horizon - preferred) < abs(nearest - preferred)) nearest = horizon;
  }
  return nearest;
}

/// The test of whether a metric goes into this snapshot's scrape.
auto wanted_in(const Snapshot& snapshot, bool at_scored_horizon = false) {
  return [lean = snapshot.lean_metrics, at_scored_horizon](const Metric& metric) {
    return !lean || metric.in_lean == InLean::always ||
           (metric.in_lean == InLean::at_one_horizon && at_scored_horizon);
  };
}

void add_forecasts(Exposition& page, const SignalView& signal, Exposition::LabelSet labels) {
  const auto& [snapshot, state, now] = signal;
  const bool lean = snapshot.lean_metrics;
  const Duration scored = scored_horizon(*state.spec);
  snapshot.each_forecast(state, now, [&](const ForecastView& made) {
    if (lean && !made.of_first_predictor) return;
    const auto wanted = wanted_in(signal.snapshot, made.horizon == scored);
    page.add_fields(forecast_fields(), made,
                    page.with(page.with(labels, "predictor", made.predictor), "horizon",
                              format_duration(made.horizon)),
                    signal.state.signal->unit, wanted);
  });
}

void add_signal(Exposition& page, const Snapshot& snapshot, const SignalState& state, Instant now) {
  const Unit unit = state.signal->unit;
  const bool lean = snapshot.lean_metrics;
  auto labels = page.label("signal", state.signal->name);
  for (const auto& [name, value] : state.signal->labels) labels = page.with(labels, name, value);

  const SignalView signal{snapshot, state, now};
  page.add_fields(signal_fields(), signal, labels, unit, wanted_in(snapshot));
  bool first = true;
  snapshot.each_trend(state, now, [&](std::string_view tracker, std::optional<double> value) {
    if (std::exchange(first, false) || !lean)
      page.add(trend, page.with(labels, "tracker", tracker), known(value), unit);
  });
  snapshot.each_capacity_chance(
      state, now, [&](std::string_view horizon, std::optional<double> chance) {
        if (chance) page.add(capacity_chance, page.with(labels, "horizon", horizon), *chance);
      });
  add_forecasts(page, signal, labels);
}

void add_load(Exposition& page, const Advice& advice) {
  page.add_fields(load_fields(), advice);
  using enum LoadState;
  for (const LoadState state : {warming, ok, busy, overloaded, stale})
    page.add(load_state, page.label("state", name_of(state)), advice.state == state);
}

void add_agent(Exposition& page, const Snapshot& snapshot, Instant now) {
  page.add(build, page.label("version", version), 1.0);
  page.add_fields(agent_fields(), {snapshot, now});
  for (const CollectorHealth& collector : snapshot.collectors) {
    page.add_fields(collector_fields(), collector, page.label("collector", collector.name),
                    Unit::value, wanted_in(snapshot));
  }
  const HistoryDrops& drops = snapshot.history_drops;
  page.add(history_dropped, page.label("queue", "samples"), drops.samples);
  page.add(history_dropped, page.label("queue", "means"), drops.means);
  page.add(history_dropped, page.label("queue", "fits"), drops.fits);
}

}  // namespace

std::string render_metrics(const Snapshot& snapshot, const JobTable& jobs, Instant now) {
  Exposition page;
  add_agent(page, snapshot, now);
  add_load(page, snapshot.advice_at(now));
  for (const SignalState& state : snapshot.signals) add_signal(page, snapshot, state, now);
  for (const JobState& job : jobs.states({snapshot.unix_at(now), now}))
    page.add_fields(job_fields(), job, page.label("job_name", job.name));
  return page.text();
}

}  // namespace foreload
