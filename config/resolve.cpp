#include "config/resolve.hpp"

#include <set>

#include "core/signals/descriptor.hpp"
#include "core/text/error.hpp"

namespace foreload {
namespace {

/// Dispatch needs a short forecast, so the node's signals have this one if all horizons are long.
constexpr std::size_t fallback_steps = 10;

/// The models for one signal, with each horizon as a duration.
struct ModelChoice {
  ModelSettings models;
  std::vector<Duration> horizons{};

  /// `step` is what a horizon counts in if it is a bare number.
  void apply(const ModelSettings& table, Duration step) {
    if (!table.trackers.empty()) models.trackers = table.trackers;
    if (!table.predictors.empty()) models.predictors = table.predictors;
    if (!table.batch_predictors.empty()) models.batch_predictors = table.batch_predictors;
    if (table.level) models.level = table.level;
    if (!table.horizons.empty()) horizons.clear();
    for (const Horizon& horizon : table.horizons) horizons.push_back(horizon.length(step));
  }
};

std::size_t whole_steps(Duration ahead, Duration step) {
  return static_cast<std::size_t>((ahead + step / 2) / step);
}

bool rounds_to_long(Duration ahead, Duration step) {
  return ahead >= min_long_horizon || whole_steps(ahead, step) * step >= min_long_horizon;
}

bool applies_to(const SignalSettings& table, const Signal& signal) {
  return table.matches(signal.name) || table.matches(signal.id()) ||
         (table.pattern.find('{') != std::string::npos && table.matches(signal.selector()));
}

// Two horizons can round to the same steps, and would then be the same series. Hence the sets.
void choose_models(const Config& config, const Signal& signal, SignalSpec& spec) {
  const Duration step = spec.schedule.interval;
  ModelChoice choice{};
  choice.apply(config.models, config.interval);
  for (const SignalSettings& table : config.signals) {
    if (applies_to(table, signal)) choice.apply(table.models, step);
  }

  // A source that is read less often than the node gets only the horizons that it can see.
  const bool at_interval = step == config.interval;
  std::set<std::size_t> online;
  std::set<std::size_t> batch;
  for (const Duration ahead : choice.horizons) {
    if (rounds_to_long(ahead, config.interval)) batch.insert(whole_steps(ahead, slot_length));
    if (!rounds_to_long(ahead, step) && (at_interval || ahead >= step))
      online.insert(std::max<std::size_t>(1, whole_steps(ahead, step)));
  }
  if (online.empty()) online.insert(at_interval ? fallback_steps : 1);

  const ModelSettings& models = choice.models;
  const double level = models.level.value_or(Models::default_level);
  spec.online = {models.trackers, models.predictors, {online.begin(), online.end()}, level};
  spec.batch = {{}, models.batch_predictors, {batch.begin(), batch.end()}, level};
}

/// Empty for what the config does not name, or no longer does.
std::string source_of(const Config& config, const Signal& signal, BuiltInSignal::Of of) {
  const auto in = [&](const auto& table, auto describe) {
    const auto found = table.find(signal.labels.front().second);
    return found == table.end() ? std::string() : describe(found->second);
  };
  using enum BuiltInSignal::Of;
  if (of == cgroup) return in(config.cgroups, std::identity());
  if (of == process_group) return in(config.processes, std::identity());
  if (of != probe) return {};
  return in(config.probes, [](const ProbeSettings& settings) {
    const Url& url = settings.target.url;
    return fmt::format("{}://{}{}", url.secure ? "https" : "http", url.authority(), url.target);
  });
}

void check_horizon(const Horizon& horizon, Duration interval) {
  const Duration ahead = horizon.length(interval);
  if (!rounds_to_long(ahead, interval)) (void)horizon.steps(interval);
  if (ahead > max_long_horizon) {
    throw Error("a horizon of {} is too far for the agent; choose one up to {}",
                format_duration(ahead), format_duration(max_long_horizon));
  }
}

}  // namespace

SignalSpec resolve_spec(const Config& config, const Signal& signal, Schedule schedule) {
  SignalSpec spec;
  spec.schedule = schedule;
  spec.history_source = config.state_dir.empty() ? HistorySource::none : HistorySource::store;
  spec.descriptor = descriptor_of(signal);
  choose_models(config, signal, spec);

  std::string capacity_key = signal.id();
  if (const BuiltInSignal* const built_in = find_built_in(signal.name)) {
    spec.source = source_of(config, signal, built_in->of);
    spec.finds_anomalies = built_in->is_of_node();
    if (built_in->of == BuiltInSignal::Of::probe) spec.min_long_steps = slots_in_week;
  } else if (const auto query = config.queries.find(signal.name); query != config.queries.end()) {
    spec.source = fmt::format("{} {} {}", config.prometheus.url.shown(), config.prometheus.tenant,
                              query->second.promql);
    spec.history_source = HistorySource::prometheus;
    spec.descriptor.kind = query->second.kind.value_or(spec.descriptor.kind);
    capacity_key = signal.name;
  }
  for (const SignalSettings& table : config.signals) {
    if (!applies_to(table, signal)) continue;
    spec.descriptor.kind = table.kind.value_or(spec.descriptor.kind);
    spec.finds_anomalies = table.anomalies.value_or(spec.finds_anomalies);
  }
  if (const auto set = config.capacities.find(capacity_key); set != config.capacities.end())
    spec.descriptor.capacity = set->second;
  return spec;
}

void check_horizons(const Config& config) {
  for (const Horizon& horizon : config.models.horizons) check_horizon(horizon, config.interval);
  for (const SignalSettings& table : config.signals) {
    for (const Horizon& horizon : table.models.horizons) {
      check_horizon(horizon, config.interval);
      // Here a number counts the signal's own steps, and no feed's are longer than a slot.
      if (horizon.length(slot_length) > max_long_horizon) {
        throw Error("a horizon of {} is over the limit of {}; write it as a duration",
                    horizon.in_words(), max_long_horizon / slot_length);
      }
    }
  }
}

}  // namespace foreload
