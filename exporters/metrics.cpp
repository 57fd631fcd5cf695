#include "exporters/metrics.hpp"

#include <prometheus/text_serializer.h>

#include <map>
#include <sstream>

#include "core/runtime/version.hpp"
#include "exporters/fields.hpp"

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

/// A lean scrape has scores at one horizon: the nearest to that which the shipped rules read.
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

using MetricLabels = std::vector<prometheus::ClientMetric::Label>;

/// Collects the series of one family.
struct SeriesSink {
  prometheus::MetricFamily family;
  MetricLabels shared_labels{};  ///< of the signal whose series are being added

  /// Leaves out an unknown value. Text becomes the value of `text_label`, on a series of 1.
  void add(const MetricLabels& labels, const FieldValue& value, std::string_view text_label = {}) {
    if (std::holds_alternative<std::nullptr_t>(value)) return;
    prometheus::ClientMetric& series = family.metric.emplace_back();
    series.label.reserve(shared_labels.size() + labels.size());
    series.label = shared_labels;
    series.label.insert(series.label.end(), labels.begin(), labels.end());
    double number = 1;
    std::visit(
        [&]<class Value>(const Value& each) {
          if constexpr (std::is_arithmetic_v<Value>) number = static_cast<double>(each);
          if constexpr (std::is_same_v<Value, std::string>)
            series.label.push_back({std::string(text_label), each});
        },
        value);
    series.gauge.value = series.counter.value = number;
  }
};

/// Every family of one scrape, each with the functions that will add its series.
class Scrape {
 public:
  Scrape(const Snapshot& snapshot, Instant now) : snapshot_(snapshot), now_(now) {
    define_agent();
    define_signals();
    define_forecasts();
  }

  void collect(const std::function<void(prometheus::MetricFamily)>& take) const {
    using enum prometheus::MetricType;
    for (const auto& [name, family] : families_) {
      SeriesSink sink{
          {name, std::string(family.help), name.ends_with("_total") ? Counter : Gauge, {}}};
      for (const Fill& fill : family.fills) fill(sink);
      if (!sink.family.metric.empty()) take(std::move(sink.family));
    }
  }

 private:
  using Fill = std::function<void(SeriesSink&)>;

  struct Family {
    std::string_view help;
    std::vector<Fill> fills;
  };

  void define(const Metric& metric, Fill fill, Unit unit = Unit::value) {
    if (metric.name.empty() || (snapshot_.lean_metrics && metric.in_lean == InLean::never)) return;
    std::string name = std::string("foreload_").append(metric.name);
    if (metric.in_signal_unit) name.append("_").append(name_of(unit));
    families_[name].help = metric.help;
    families_[name].fills.push_back(std::move(fill));
  }

  void define_by_signal(const Metric& metric,
                        const std::function<void(SeriesSink&, const SignalState&)>& fill) {
    for (const Unit unit :
         std::span(all_units).first(metric.in_signal_unit ? all_units.size() : 1)) {
      const auto fill_each = [this, unit, fill,
                              any_unit = !metric.in_signal_unit](SeriesSink& sink) {
        for (const SignalState& state : snapshot_.signals) {
          if (!any_unit && state.signal->unit != unit) continue;
          sink.shared_labels = {{"signal", state.signal->name}};
          for (const auto& [name, value] : state.signal->labels)
            sink.shared_labels.push_back({name, value});
          fill(sink, state);
        }
        sink.shared_labels.clear();
      };
      define(metric, fill_each, unit);
    }
  }

  void define_agent() {
    define(build, [](SeriesSink& sink) { sink.add({{"version", std::string(version)}}, 1.0); });
    define(history_dropped, [&drops = snapshot_.history_drops](SeriesSink& sink) {
      sink.add({{"queue", "samples"}}, drops.samples);
      sink.add({{"queue", "means"}}, drops.means);
      sink.add({{"queue", "fits"}}, drops.fits);
    });
    define(load_state, [this](SeriesSink& sink) {
      using enum LoadState;
      for (const LoadState state : {warming, ok, busy, overloaded, stale})
        sink.add({{"state", std::string(name_of(state))}}, advice_.state == state);
    });
    for (const auto& field : load_fields())
      define(field.metric, [&](SeriesSink& sink) { sink.add({}, field.read(advice_), field.key); });
    for (const auto& field : agent_fields())
      define(field.metric, [&](SeriesSink& sink) { sink.add({}, field.read({snapshot_, now_})); });
    for (const auto& field : collector_fields()) {
      define(field.metric, [&](SeriesSink& sink) {
        for (const CollectorHealth& each : snapshot_.collectors)
          sink.add({{"collector", each.name}}, field.read(each));
      });
    }
    for (const auto& field : job_fields()) {
      define(field.metric, [&](SeriesSink& sink) {
        for (const auto& job : *snapshot_.jobs)
          sink.add({{"job_name", job->name}}, field.read({*job, now_}));
      });
    }
  }

  void define_signals() {
    for (const auto& field : signal_fields()) {
      define_by_signal(field.metric, [&](SeriesSink& sink, const SignalState& state) {
        sink.add({}, field.read({snapshot_, state, now_}), field.key);
      });
    }
    define_by_signal(trend, [this](SeriesSink& sink, const SignalState& state) {
      bool first = true;
      snapshot_.each_trend(state, now_,
                           [&](const std::string& tracker, std::optional<double> value) {
                             if (std::exchange(first, false) || !snapshot_.lean_metrics)
                               sink.add({{"tracker", tracker}}, known(value));
                           });
    });
    define_by_signal(capacity_chance, [this](SeriesSink& sink, const SignalState& state) {
      snapshot_.each_capacity_chance(state, now_,
                                     [&](const char* horizon, std::optional<double> chance) {
                                       sink.add({{"horizon", horizon}}, known(chance));
                                     });
    });
  }

  void define_forecasts() {
    for (const auto& field : forecast_fields()) {
      define_by_signal(field.metric, [&](SeriesSink& sink, const SignalState& state) {
        snapshot_.each_forecast(state, now_, [&](const ExportedForecast& made) {
          if (snapshot_.lean_metrics && !is_in_lean(field.metric, made, *state.spec)) return;
          sink.add({{"predictor", std::string(made.predictor)},
                    {"horizon", format_duration(made.horizon)}},
                   field.read(made));
        });
      });
    }
  }

  static bool is_in_lean(const Metric& metric, const ExportedForecast& made,
                         const SignalSpec& spec) {
    return made.of_first_predictor &&
           (metric.in_lean == InLean::always || made.horizon == scored_horizon(spec));
  }

  const Snapshot& snapshot_;
  Instant now_;
  Advice advice_ = snapshot_.advice_at(now_);
  std::map<std::string, Family> families_;
};

}  // namespace

void collect_metrics(const Snapshot& snapshot, Instant now,
                     const std::function<void(prometheus::MetricFamily)>& take) {
  Scrape(snapshot, now).collect(take);
}

std::string render_metrics(const Snapshot& snapshot, Instant now) {
  std::ostringstream text;
  std::vector<prometheus::MetricFamily> one(1);
  collect_metrics(snapshot, now, [&](prometheus::MetricFamily family) {
    one.front() = std::move(family);
    prometheus::TextSerializer().Serialize(text, one);
  });
  return std::move(text).str();
}

}  // namespace foreload
