#include "exporters/metrics.hpp"

#include <fmt/core.h>
#include <prometheus/text_serializer.h>

#include <algorithm>

#include "runtime/version.hpp"

namespace foreload {
namespace {

using MetricLabels = std::vector<prometheus::ClientMetric::Label>;

struct Metric {
  std::string_view name;  ///< without the prefix, and without the unit if that is the signal's
  std::string_view help;
};

constexpr Metric sample{"sample", "The newest sample. Absent in a gap."};
constexpr Metric peak{"peak", "The highest sample of the last minute."};
constexpr Metric capacity{"capacity", "The most that the signal can reach, where that is known."};
constexpr Metric trend{"trend", "The samples, smoothed by a tracker."};
constexpr Metric forecast{"forecast", "The first tracker's trend, as forecast one horizon ahead."};
constexpr Metric lower{"forecast_lower", "The lower bound of the forecast."};
constexpr Metric upper{"forecast_upper", "The upper bound of the forecast."};
constexpr Metric error{"forecast_error", "Mean absolute error of recent forecasts."};
constexpr Metric skill{
    "forecast_skill_ratio",
    "One minus recent error over that of assuming no change. Above 0 is better."};
constexpr Metric coverage{"forecast_coverage_ratio",
                          "Share of recent outcomes that fell within the bounds."};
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

/// Gathers series into families, since the format wants each family in one piece.
class Families {
 public:
  void add(const Metric& metric, const MetricLabels& labels, std::optional<double> value,
           std::optional<Unit> unit = std::nullopt) {
    if (!value) return;
    prometheus::ClientMetric& series = family(metric, unit).metric.emplace_back();
    series.label = labels;
    series.gauge.value = series.counter.value = *value;
  }

  [[nodiscard]] std::string text() {
    std::ranges::sort(families_, {}, &prometheus::MetricFamily::name);
    return prometheus::TextSerializer().Serialize(families_);
  }

 private:
  prometheus::MetricFamily& family(const Metric& metric, std::optional<Unit> unit) {
    const std::pair key(&metric, unit);
    const auto index = static_cast<std::size_t>(std::ranges::find(keys_, key) - keys_.begin());
    if (index == keys_.size()) {
      keys_.push_back(key);
      families_.push_back({.name = unit ? fmt::format("foreload_{}_{}", metric.name, name_of(*unit))
                                        : fmt::format("foreload_{}", metric.name),
                           .help = std::string(metric.help),
                           .type = metric.name.ends_with("_total") ? prometheus::MetricType::Counter
                                                                   : prometheus::MetricType::Gauge,
                           .metric = {}});
    }
    return families_[index];
  }

  std::vector<std::pair<const Metric*, std::optional<Unit>>> keys_;
  std::vector<prometheus::MetricFamily> families_;
};

MetricLabels with(MetricLabels labels, std::string_view name, std::string_view value) {
  labels.push_back({std::string(name), std::string(value)});
  return labels;
}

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
  const Models& models = snapshot.models;
  MetricLabels labels{{"signal", state.signal->name}};
  for (const auto& [name, value] : state.signal->labels) labels.push_back({name, value});

  families.add(sample, labels, snapshot.sample(state, now), unit);
  families.add(peak, labels, snapshot.peak(state, now), unit);
  families.add(capacity, labels, state.capacity, unit);
  for (std::size_t i = 0; i < state.trends.size(); ++i) {
    families.add(trend, with(labels, "tracker", models.trackers[i]), state.trends[i], unit);
  }
  if (state.forecasts.empty()) return;

  families.add(direction, with(labels, "direction", name_of(state.movement.direction())), 1);
  for (std::size_t p = 0; p < models.predictors.size(); ++p) {
    const MetricLabels of_predictor = with(labels, "predictor", models.predictors[p]);
    for (std::size_t h = 0; h < models.horizons.size(); ++h) {
      add_forecast(families, with(of_predictor, "horizon", format_duration(snapshot.horizon(h))),
                   state.forecasts[models.index(p, h)], unit);
    }
  }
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
  families.add(level, {}, snapshot.models.level);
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

std::string render_metrics(const Snapshot& snapshot, Instant now) {
  Families families;
  for (const SignalState& state : snapshot.signals) add_signal(families, snapshot, state, now);
  add_advice(families, snapshot.advice_at(now));
  add_health(families, snapshot, now);
  return families.text();
}

}  // namespace foreload
