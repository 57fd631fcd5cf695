#include "exporters/metrics.hpp"

#include "exporters/families.hpp"
#include "runtime/version.hpp"

namespace foreload {
namespace {

constexpr Metric sample{"sample", "The newest sample. Absent in a gap."};
constexpr Metric peak{"peak", "The highest sample of the last minute."};
constexpr Metric capacity{"capacity", "The most that the signal can reach, where that is known."};
constexpr Metric trend{"trend", "The samples, smoothed by a tracker."};
constexpr Metric forecast{
    "forecast", "The first tracker's trend one horizon ahead; from 1h, the 5-minute mean."};
constexpr Metric lower{"forecast_lower", "The lower bound of the forecast."};
constexpr Metric upper{"forecast_upper", "The upper bound of the forecast."};
constexpr Metric error{"forecast_error", "Mean absolute error of recent forecasts."};
constexpr Metric skill{
    "forecast_skill_ratio",
    "One minus recent error over that of assuming no change. Above 0 is better."};
constexpr Metric coverage{"forecast_coverage_ratio",
                          "Share of recent outcomes that fell within the bounds."};
constexpr Metric time_to_capacity{
    "time_to_capacity_seconds", "Until the forecast reaches the capacity; +Inf if it never does."};
constexpr Metric direction{"direction_info", "Which way the signal has been moving."};
constexpr Metric load{"load_ratio",
                      "The highest trend among the chosen signals, over its capacity."};
constexpr Metric load_forecast{"load_forecast_ratio",
                               "The load that the weight and shedding act on."};
constexpr Metric load_state{"load_state", "1 for the state that the node is in, 0 for the others."};
constexpr Metric bottleneck{"load_bottleneck_info", "The signal that sets the load."};
constexpr Metric weight{"weight", "The weight that balancers are given, from 1 to 100."};
constexpr Metric shed{"shed_ratio", "Share of requests that /v1/admit refuses."};
constexpr Metric build{"build_info", "The agent's version."};
constexpr Metric level{"forecast_level_ratio", "Share of outcomes that the bounds aim to cover."};
constexpr Metric age{"sample_age_seconds", "Time since the newest sample that it took."};
constexpr Metric success{"collector_success", "Whether the collector's last read succeeded."};
constexpr Metric failures{"collector_failures_total", "Reads that failed."};
constexpr Metric omitted{"collector_omitted", "Devices or series left out by a limit."};
constexpr Metric dropped{"dropped_samples_total", "Samples lost because the models fell behind."};
constexpr Metric missed{"missed_ticks_total", "Sampling intervals lost to a stall or a suspend."};

constexpr Metric job_forecast{"job_forecast_seconds", "How long a run would take if it began now."};
constexpr Metric job_lower{"job_forecast_lower_seconds", "The lower bound of that forecast."};
constexpr Metric job_upper{"job_forecast_upper_seconds", "The upper bound of that forecast."};
constexpr Metric job_error{"job_forecast_error_seconds", "Mean absolute error over recent runs."};
constexpr Metric job_skill{"job_forecast_skill_ratio",
                           "One minus that error over the error of repeating the last run."};
constexpr Metric job_coverage{"job_forecast_coverage_ratio",
                              "Share of recent runs that ended within their bounds."};
constexpr Metric job_runs{"job_runs", "Kept runs that finished well."};
constexpr Metric job_last{"job_last_seconds", "How long the last of those took."};
constexpr Metric job_running{"job_running", "Runs that have started and not ended."};
constexpr Metric job_elapsed{"job_elapsed_seconds", "How long the oldest of those has run."};
constexpr Metric job_overdue{"job_overdue", "Whether one of those has outlasted its upper bound."};

void add_forecast(Families& families, const MetricLabels& labels, const Forecast& made, Unit unit) {
  families.add(forecast, labels, made.value, unit);
  if (made.bounds) {
    families.add(lower, labels, made.bounds->lower, unit);
    families.add(upper, labels, made.bounds->upper, unit);
  }
  families.add(error, labels, made.score.error, unit);
  families.add(skill, labels, made.score.skill);
  families.add(coverage, labels, made.score.coverage);
}

void add_signal(Families& families, const Snapshot& snapshot, const SignalState& state,
                Instant now) {
  const Unit unit = state.signal->unit;
  MetricLabels labels{{"signal", state.signal->name}};
  for (const auto& [name, value] : state.signal->labels) labels.push_back({name, value});

  families.add(sample, labels, state.sample_at(now), unit);
  families.add(peak, labels, state.peak_at(now), unit);
  families.add(capacity, labels, state.capacity, unit);
  families.add(time_to_capacity, labels, snapshot.seconds_to_capacity(state, now));
  for (std::size_t i = 0; i < state.trends.size(); ++i) {
    families.add(trend, with(labels, "tracker", state.pace->models.trackers[i]),
                 state.trend_at(now, i), unit);
  }
  if (const Outlook* outlook = snapshot.outlook(state, now))
    families.add(trend, with(labels, "tracker", "mean"), outlook->mean(), unit);
  if (state.trend_at(now))
    families.add(direction, with(labels, "direction", name_of(state.movement.direction())), 1);
  snapshot.each_forecast(state, now, [&](const auto& spec, Duration ahead, const Forecast& made) {
    add_forecast(families, with(with(labels, "predictor", spec), "horizon", format_duration(ahead)),
                 made, unit);
  });
}

void add_job(Families& families, const JobState& job, double share) {
  const MetricLabels labels{{"job_name", job.name}};
  if (job.next) {
    const Bounds bounds = job.next->bounds(share);
    families.add(job_forecast, labels, job.next->seconds);
    families.add(job_lower, labels, bounds.lower);
    families.add(job_upper, labels, bounds.upper);
  }
  families.add(job_error, labels, job.score.error);
  families.add(job_skill, labels, job.score.skill);
  families.add(job_coverage, labels, job.score.coverage);
  families.add(job_runs, labels, static_cast<double>(job.runs));
  families.add(job_last, labels, job.last);
  families.add(job_running, labels, static_cast<double>(job.running));
  families.add(job_elapsed, labels, job.elapsed);
  families.add(job_overdue, labels, job.overdue ? 1 : 0);
}

void add_advice(Families& families, const Advice& advice) {
  families.add(load, {}, advice.load);
  families.add(load_forecast, {}, advice.forecast);
  families.add(weight, {}, advice.weight);
  families.add(shed, {}, advice.shed);
  if (advice.bottleneck)
    families.add(bottleneck, with({}, "bottleneck", advice.bottleneck->id()), 1);
  using enum LoadState;
  for (const LoadState state : {warming, ok, busy, overloaded, stale}) {
    families.add(load_state, with({}, "state", name_of(state)), advice.state == state ? 1 : 0);
  }
}

void add_health(Families& families, const Snapshot& snapshot, Instant now) {
  families.add(build, with({}, "version", version), 1);
  families.add(level, {}, snapshot.level);
  families.add(age, {}, Seconds(now - snapshot.sampled_at.value_or(snapshot.origin)).count());
  families.add(dropped, {}, static_cast<double>(snapshot.dropped_samples));
  families.add(missed, {}, static_cast<double>(snapshot.missed_ticks));
  for (const CollectorHealth& collector : snapshot.collectors) {
    const MetricLabels labels{{"collector", collector.name}};
    families.add(success, labels, collector.problem.empty() ? 1 : 0);
    families.add(failures, labels, static_cast<double>(collector.failures));
    families.add(omitted, labels, static_cast<double>(collector.omitted));
  }
}

}  // namespace

std::string render_metrics(const Snapshot& snapshot, const JobBook& jobs, Instant now) {
  Families families;
  for (const SignalState& state : snapshot.signals) add_signal(families, snapshot, state, now);
  for (const JobState& job : jobs.states(snapshot.unix_at(now)))
    add_job(families, job, snapshot.level);
  add_advice(families, snapshot.advice_at(now));
  add_health(families, snapshot, now);
  return families.text();
}

}  // namespace foreload
