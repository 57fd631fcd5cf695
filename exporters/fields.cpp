#include "exporters/fields.hpp"

#include <array>

namespace foreload {
namespace {

constexpr Metric level_metric{"forecast_level_ratio",
                              "Share of outcomes that the bounds aim to cover."};

FieldValue text_of(std::string_view text) {
  return std::string(text);
}

FieldValue count_of(std::uint64_t count) {
  return count;
}

FieldValue bound_of(const std::optional<Bounds>& bounds, double Bounds::*side) {
  return bounds ? FieldValue((*bounds).*side) : FieldValue();
}

FieldValue time_left(const SignalView& signal, double CapacityForecast::*time) {
  const auto& [snapshot, state, now] = signal;
  const CapacityForecast* const forecast = snapshot.capacity_forecast(state, now);
  return forecast != nullptr ? seconds_until(forecast->*time, snapshot.unix_at(now)) : FieldValue();
}

FieldValue usual(const SignalView& signal, double UsualBand::*part) {
  const AnomalyState* const state = signal.snapshot.anomalies(signal.state, signal.now);
  return state != nullptr ? FieldValue(state->band.*part) : FieldValue();
}

}  // namespace

Fields<SignalView> signal_fields() {
  using S = const SignalView&;
  static constexpr auto fields = std::to_array<Field<SignalView>>({
      {"unit", {}, [](S s) { return text_of(name_of(s.state.signal->unit)); }},
      {"capacity",
       {"capacity", "The most that the signal can reach, where that is known.", true},
       [](S s) { return known(s.state.capacity); }},
      {"time_to_capacity_seconds",
       {"time_to_capacity_seconds",
        "Until the forecast reaches the capacity; +Inf if it never does."},
       [](S s) { return time_left(s, &CapacityForecast::likely); }},
      {"time_to_capacity_earliest_seconds",
       {"time_to_capacity_earliest_seconds",
        "The lower bound of the time until the capacity is reached."},
       [](S s) { return time_left(s, &CapacityForecast::earliest); }},
      {"interval_seconds", {}, [](S s) { return known(Seconds(s.state.interval()).count()); }},
      {"level", {}, [](S s) { return known(s.state.spec->online.level); }},
      {"", level_metric,
       [](S s) {
         const double level = s.state.spec->online.level;
         return level != s.snapshot.level ? known(level) : FieldValue();
       }},
      {"sample",
       {"sample", "The newest sample. Absent in a gap.", true},
       [](S s) { return known(s.state.sample_at(s.now)); }},
      {"age_seconds", {}, [](S s) { return age_of(s.state.sampled_at, s.now); }},
      {"peak",
       {"peak", "The highest sample of the last minute.", true, InLean::never},
       [](S s) { return known(s.state.peak_at(s.now)); }},
      {"trend", {}, [](S s) { return known(s.state.trend_at(s.now)); }},
      {"direction",
       {"direction_info", "Which way the signal has been moving.", false, InLean::never},
       [](S s) {
         return s.state.trend_at(s.now) ? text_of(name_of(s.state.direction)) : FieldValue();
       }},
      {"expected",
       {"expected", "The five-minute mean that is usual now. An incident does not move it.", true,
        InLean::never},
       [](S s) { return usual(s, &UsualBand::expected); }},
      {"expected_lower",
       {"expected_lower", "A five-minute mean under this is unusual.", true, InLean::never},
       [](S s) { return usual(s, &UsualBand::lower); }},
      {"expected_upper",
       {"expected_upper", "A five-minute mean over this is unusual.", true, InLean::never},
       [](S s) { return usual(s, &UsualBand::upper); }},
      {"anomaly_score",
       {"anomaly_score", "How far the five-minute mean is from what is usual. Over 1 is unusual."},
       [](S s) {
         const AnomalyState* const state = s.snapshot.anomalies(s.state, s.now);
         return state != nullptr ? known(state->score) : FieldValue();
       }},
  });
  return fields;
}

Fields<ExportedForecast> forecast_fields() {
  using F = const ExportedForecast&;
  static constexpr auto fields = std::to_array<Field<ExportedForecast>>({
      {"forecast",
       {"forecast", "The first tracker's trend one horizon ahead; from 1h, the 5-minute mean.",
        true},
       [](F f) { return known(f.value); }},
      {"lower",
       {"forecast_lower", "The lower bound of the forecast.", true, InLean::never},
       [](F f) { return bound_of(f.bounds, &Bounds::lower); }},
      {"upper",
       {"forecast_upper", "The upper bound of the forecast.", true},
       [](F f) { return bound_of(f.bounds, &Bounds::upper); }},
      {"peak",
       {"forecast_peak", "An upper bound on the samples from now until the horizon.", true,
        InLean::never},
       [](F f) { return known(f.peak); }},
      {"error",
       {"forecast_error", "Mean absolute error of recent forecasts.", true, InLean::at_one_horizon},
       [](F f) { return known(f.score.error); }},
      {"skill",
       {"forecast_skill_ratio",
        "One minus recent error over that of the best naive guess. Above 0 is better.", false,
        InLean::at_one_horizon},
       [](F f) { return known(f.score.skill); }},
      {"coverage",
       {"forecast_coverage_ratio", "Share of recent outcomes that fell within the bounds.", false,
        InLean::at_one_horizon},
       [](F f) { return known(f.score.coverage); }},
  });
  return fields;
}

Fields<JobView> job_fields() {
  using J = const JobView&;
  static constexpr auto fields = std::to_array<Field<JobView>>({
      {"runs",
       {"job_runs", "Kept runs that finished well."},
       [](J j) { return count_of(j.job.runs); }},
      {"forecast",
       {"job_forecast_seconds", "How long a run would take if it began now."},
       [](J j) { return j.job.next ? known(j.job.next->seconds) : FieldValue(); }},
      {"lower",
       {"job_forecast_lower_seconds", "The lower bound of that forecast."},
       [](J j) { return bound_of(j.job.bounds, &Bounds::lower); }},
      {"upper",
       {"job_forecast_upper_seconds", "The upper bound of that forecast."},
       [](J j) { return bound_of(j.job.bounds, &Bounds::upper); }},
      {"error",
       {"job_forecast_error_seconds", "Mean absolute error over recent runs."},
       [](J j) { return known(j.job.score.error); }},
      {"skill",
       {"job_forecast_skill_ratio", "One minus that error over the error of the best naive guess."},
       [](J j) { return known(j.job.score.skill); }},
      {"coverage",
       {"job_forecast_coverage_ratio", "Share of recent runs that ended within their bounds."},
       [](J j) { return known(j.job.score.coverage); }},
      {"level", {}, [](J j) { return known(j.job.level); }},
      {"last",
       {"job_last_seconds", "How long the last of those took."},
       [](J j) { return known(j.job.last); }},
      {"running",
       {"job_running", "Runs that have started and not ended."},
       [](J j) { return count_of(j.job.running); }},
      {"elapsed",
       {"job_elapsed_seconds", "How long the oldest of those has run."},
       [](J j) { return age_of(j.job.began, j.now); }},
      {"remaining",
       {"job_remaining_seconds", "How much longer that run will take, given how long it has run."},
       [](J j) { return known(j.job.remaining); }},
      {"remaining_lower",
       {"job_remaining_lower_seconds", "The lower bound of its remaining time."},
       [](J j) { return bound_of(j.job.remaining_bounds, &Bounds::lower); }},
      {"remaining_upper",
       {"job_remaining_upper_seconds", "The upper bound of its remaining time."},
       [](J j) { return bound_of(j.job.remaining_bounds, &Bounds::upper); }},
      {"overdue",
       {"job_overdue", "Whether one of those has outlasted its upper bound."},
       [](J j) { return FieldValue(j.now > j.job.overdue_at); }},
  });
  return fields;
}

Fields<Advice> load_fields() {
  using A = const Advice&;
  static constexpr auto fields = std::to_array<Field<Advice>>({
      {"load",
       {"load_ratio", "The highest trend among the chosen signals, over its capacity."},
       [](A a) { return known(a.load); }},
      {"forecast",
       {"load_forecast_ratio", "The load that shedding acts on."},
       [](A a) { return known(a.forecast); }},
      {"bottleneck",
       {"load_bottleneck_info", "The signal that sets the load."},
       [](A a) { return a.bottleneck ? text_of(a.bottleneck->id()) : FieldValue(); }},
      {"state", {}, [](A a) { return text_of(name_of(a.state)); }},
      {"weight",
       {"weight", "The weight that balancers are given, from 1 to 100."},
       [](A a) { return count_of(static_cast<std::uint64_t>(a.weight)); }},
      {"shed",
       {"shed_ratio", "Share of requests that /v1/admit refuses."},
       [](A a) { return known(a.shed); }},
  });
  return fields;
}

Fields<AgentView> agent_fields() {
  using A = const AgentView&;
  static constexpr auto fields = std::to_array<Field<AgentView>>({
      {"interval_seconds", {}, [](A a) { return known(Seconds(a.snapshot.interval).count()); }},
      {"level", level_metric, [](A a) { return known(a.snapshot.level); }},
      {"age_seconds", {}, [](A a) { return age_of(a.snapshot.sampled_at, a.now); }},
      // An alert needs a number even if there has never been a sample.
      {"",
       {"sample_age_seconds", "Time since the newest sample that it took."},
       [](A a) { return age_of(a.snapshot.sampled_at.value_or(a.snapshot.origin), a.now); }},
      {"",
       {"dropped_samples_total", "Samples lost because the models fell behind."},
       [](A a) { return count_of(a.snapshot.dropped_samples); }},
      {"",
       {"missed_ticks_total", "Sampling intervals lost to a stall or a suspend."},
       [](A a) { return count_of(a.snapshot.missed_ticks); }},
      {"",
       {"remote_read_refusals_total", "Remote reads that were refused."},
       [](A a) { return count_of(a.snapshot.refused_reads); }},
  });
  return fields;
}

Fields<CollectorHealth> collector_fields() {
  using C = const CollectorHealth&;
  static constexpr auto fields = std::to_array<Field<CollectorHealth>>({
      {"",
       {"collector_success", "Whether the collector's last read succeeded."},
       [](C c) { return FieldValue(c.problem.empty()); }},
      {"",
       {"collector_failures_total", "Reads that failed.", false, InLean::never},
       [](C c) { return count_of(c.failures); }},
      {"",
       {"collector_omitted", "Devices or series left out by a limit."},
       [](C c) { return count_of(c.omitted); }},
  });
  return fields;
}

}  // namespace foreload
