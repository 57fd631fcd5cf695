#pragma once

#include "exporters/snapshot/job_state.hpp"
#include "exporters/snapshot/signal_state.hpp"
#include "trackers/dispatch/policy.hpp"

namespace foreload {

class Zone;

/// What balancers and health checks are told. It is small, and is published apart from the rest.
struct NodeStatus {
  Instant origin;  ///< of the node's own sampling
  Duration interval{1};
  Instant made_at;
  std::optional<Instant> sampled_at;  ///< of the newest sample that the agent took itself
  Advice advice;
  int neutral_weight = 0;

  /// The advice, unless the threads that make it have since fallen silent.
  [[nodiscard]] Advice advice_at(Instant now) const {
    const bool stale = now - made_at > interval + Policy::stale_after;
    return stale ? Advice::neutral(LoadState::stale, neutral_weight) : advice;
  }

  [[nodiscard]] bool is_sampling(Instant now) const { return is_recent(sampled_at, now, interval); }
};

/// How many items each of the history's queues has lost.
struct HistoryDrops {
  std::uint64_t samples = 0;  ///< on their way to the store
  std::uint64_t means = 0;    ///< on their way to the store
  std::uint64_t fits = 0;     ///< means on their way to the long forecasts

  [[nodiscard]] std::uint64_t total() const { return samples + means + fits; }
};

/// Everything that the exporters may say, as finished values. It does not change while they hold
/// it.
struct Snapshot : NodeStatus {
  std::uint64_t version = 0;
  double unix_at_boot = 0;
  double level = 0;
  bool lean_metrics = false;
  std::shared_ptr<const Zone> zone;
  std::vector<SignalState> signals;
  std::vector<const SignalState*> plan;  ///< the signals that can run out, the most urgent first
  std::shared_ptr<const JobStates> jobs = std::make_shared<const JobStates>();
  std::vector<CollectorHealth> collectors;
  std::uint64_t dropped_samples = 0;
  std::uint64_t missed_ticks = 0;
  std::uint64_t refused_reads = 0;
  HistoryDrops history_drops;

  /// Null if no signal has this id.
  [[nodiscard]] const SignalState* find(std::string_view id) const {
    for (const SignalState& state : signals) {
      if (state.signal->has_id(id)) return &state;
    }
    return nullptr;
  }

  [[nodiscard]] double unix_at(Instant time) const {
    return unix_at_boot + Seconds(time.time_since_epoch()).count();
  }

  /// Null if the signal has no long forecast, or one too old to show.
  [[nodiscard]] const LongForecast* long_forecast(const SignalState& state, Instant now) const {
    const LongForecast* const ahead = state.long_forecast.get();
    return ahead != nullptr && ahead->stands_for(unix_at(now)) ? ahead : nullptr;
  }

  /// Null if the signal is not watched, or what is usual for it is unknown or too old to show.
  [[nodiscard]] const AnomalyState* anomalies(const SignalState& state, Instant now) const {
    const AnomalyState* const known = state.anomalies.get();
    return known != nullptr && known->stands_for(unix_at(now)) ? known : nullptr;
  }

  /// Null if the signal has no capacity, or nothing recent to go by.
  [[nodiscard]] const CapacityForecast* capacity_forecast(const SignalState& state,
                                                          Instant now) const {
    const bool is_level = state.spec->descriptor.kind == SignalKind::level;
    if (state.reached && (is_level ? state.sample_at(now) : state.trend_at(now)))
      return &*state.reached;
    const LongForecast* const ahead = long_forecast(state, now);
    return ahead != nullptr && ahead->capacity ? &*ahead->capacity : nullptr;
  }

  /// Calls `use(tracker, trend)` for each of the signal's trends, and for its five-minute mean.
  void each_trend(const SignalState& state, Instant now, const auto& use) const {
    for (std::size_t i = 0; i < state.trends.size(); ++i)
      use(state.spec->online.trackers[i], state.trend_at(now, i));
    if (const LongForecast* ahead = long_forecast(state, now)) use("mean", ahead->mean());
  }

  /// Calls `use(forecast)` for each of the signal's forecasts, short and long.
  void each_forecast(const SignalState& state, Instant now, const auto& use) const {
    const bool has_long = long_forecast(state, now) != nullptr;
    for (const ExportedForecast& forecast : state.forecasts) {
      if (forecast.horizon < min_long_horizon ? state.is_tracked(now) : has_long) use(forecast);
    }
  }

  /// Calls `use(horizon, chance)` with the chance of reaching the capacity in a day and in a week.
  void each_capacity_chance(const SignalState& state, Instant now, const auto& use) const {
    const CapacityForecast* const forecast = capacity_forecast(state, now);
    use("1d", forecast != nullptr ? forecast->chance_in_day : std::nullopt);
    use("7d", forecast != nullptr ? forecast->chance_in_week : std::nullopt);
  }
};

}  // namespace foreload
