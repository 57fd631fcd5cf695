#include "exporters/metrics.hpp"

#include "exporters/families.hpp"
#include "runtime/version.hpp"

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

void add_signal(Families& families, const Snapshot& snapshot, const SignalState& state,
                Instant now) {
  const Unit unit = state.signal->unit;
  MetricLabels labels{{"signal", state.signal->name}};
  for (const auto& [name, value] : state.signal->labels) labels.push_back({name, value});

  families.add_fields(signal_fields(), {snapshot, state, now}, labels, unit);
  snapshot.each_trend(state, now, [&](std::string_view tracker, std::optional<double> value) {
    families.add(trend, with(labels, "tracker", tracker), known(value), unit);
  });
  snapshot.each_capacity_chance(
      state, now, [&](std::string_view horizon, std::optional<double> chance) {
        if (chance) families.add(capacity_chance, with(labels, "horizon", horizon), *chance);
      });
  snapshot.each_forecast(state, now, [&](const auto& spec, Duration ahead, ForecastView made) {
    families.add_fields(forecast_fields(), made,
                        with(with(labels, "predictor", spec), "horizon", format_duration(ahead)),
                        unit);
  });
}

void add_load(Families& families, const Advice& advice) {
  families.add_fields(load_fields(), advice);
  using enum LoadState;
  for (const LoadState state : {warming, ok, busy, overloaded, stale})
    families.add(load_state, with({}, "state", name_of(state)), advice.state == state);
}

void add_agent(Families& families, const Snapshot& snapshot, Instant now) {
  families.add(build, with({}, "version", version), 1.0);
  families.add_fields(agent_fields(), {snapshot, now});
  for (const CollectorHealth& collector : snapshot.collectors)
    families.add_fields(collector_fields(), collector, {{"collector", collector.name}});
  const HistoryDrops& drops = snapshot.history_drops;
  families.add(history_dropped, with({}, "queue", "samples"), drops.samples);
  families.add(history_dropped, with({}, "queue", "means"), drops.means);
  families.add(history_dropped, with({}, "queue", "fits"), drops.fits);
}

}  // namespace

std::string render_metrics(const Snapshot& snapshot, const JobTable& jobs, Instant now) {
  Families families;
  add_agent(families, snapshot, now);
  add_load(families, snapshot.advice_at(now));
  for (const SignalState& state : snapshot.signals) add_signal(families, snapshot, state, now);
  for (const JobState& job : jobs.states(snapshot.unix_at(now)))
    families.add_fields(job_fields(), job, {{"job_name", job.name}});
  return families.text();
}

}  // namespace foreload
