#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "core/text/strings.hpp"
#include "exporters/snapshot/signal_state.hpp"
#include "trackers/capacity/plan_row.hpp"
#include "trackers/dispatch/policy.hpp"

namespace foreload {

class Zone;

/// How many items each of the history's queues has lost.
struct HistoryDrops {
  std::uint64_t samples = 0;  ///< on their way to the store
  std::uint64_t means = 0;    ///< likewise
  std::uint64_t fits = 0;     ///< means on their way to the long forecasts

  [[nodiscard]] std::uint64_t total() const { return samples + means + fits; }
};

struct ForecastView {
  std::string_view predictor;
  bool of_first_predictor;
  Duration horizon;
  const Forecast& forecast;
  std::optional<double> peak;  ///< an upper bound on the samples from now until its horizon
};

struct PlannedSignal {
  const SignalState* state = nullptr;
  PlanRow row;
};

/// Everything that the exporters may say. It does not change while they hold it.
struct Snapshot {
  std::uint64_t version = 0;
  Instant origin;  ///< of the node's own sampling
  Duration interval{1};
  double unix_at_boot = 0;
  double level = 0;
  bool lean_metrics = false;
  std::shared_ptr<const Zone> zone;
  std::vector<SignalState> signals;
  std::vector<CollectorHealth> collectors;
  std::optional<Instant> sampled_at;  ///< of the newest sample that the agent took itself
  std::uint64_t dropped_samples = 0;
  std::uint64_t missed_ticks = 0;
  HistoryDrops history_drops;

  Instant made_at;
  Advice advice;
  int neutral_weight = 0;

  const LongForecasts* long_forecasts = nullptr;  ///< set for the reader, by `Snapshots`

  /// Grows whenever either thread has published.
  [[nodiscard]] std::uint64_t joint_version() const {
    return version + (long_forecasts != nullptr ? long_forecasts->version : 0);
  }

  /// By `Signal::id`; null if there is none.
  [[nodiscard]] const SignalState* find(std::string_view id) const {
    for (const SignalState& state : signals) {
      if (state.signal->has_id(id)) return &state;
    }
    return nullptr;
  }

  /// Whether data from this time is too old to steer by.
  [[nodiscard]] bool is_stale(std::optional<Instant> time, Instant now) const {
    return !time || now - *time > interval + Policy::stale_after;
  }

  /// The advice, unless the threads that make it have since fallen silent.
  [[nodiscard]] Advice advice_at(Instant now) const {
    return is_stale(made_at, now) ? Advice::neutral(LoadState::stale, neutral_weight) : advice;
  }

  /// Whether a sample from this time still speaks for the present.
  [[nodiscard]] bool is_fresh(std::optional<Instant> time, Instant now) const {
    return is_recent(time, now, interval);
  }

  [[nodiscard]] double unix_at(Instant time) const {
    return unix_at_boot + Seconds(time.time_since_epoch()).count();
  }

  /// The signal's long forecasts; null if it has none, or they are too old to stand for now.
  [[nodiscard]] const LongForecast* long_forecast(const SignalState& state, Instant now) const {
    const LongForecast* const found =
        long_forecasts != nullptr ? long_forecasts->find(state.id) : nullptr;
    const bool current = found != nullptr &&
                         std::abs(slot_at(unix_at(now)) - found->newest) <= LongForecast::max_age;
    return current ? found : nullptr;
  }

  /// Calls `use(tracker, trend)` for each of the signal's trends, and for its five-minute mean.
  template <class Use>
  void each_trend(const SignalState& state, Instant now, Use use) const {
    for (std::size_t i = 0; i < state.trends.size(); ++i)
      use(state.spec->online.trackers[i], state.trend_at(now, i));
    if (const LongForecast* ahead = long_forecast(state, now)) use("mean", ahead->mean());
  }

  /// Calls `use(view)` for each of the signal's forecasts, short and long.
  template <class Use>
  void each_forecast(const SignalState& state, Instant now, Use use) const {
    const auto each = [&](const Models& models, const auto& forecasts,
                          const std::vector<double>& peaks, Duration step) {
      for (std::size_t i = 0; i < forecasts.size(); ++i) {
        const auto steps = static_cast<Duration::rep>(models.horizons[i % models.horizons.size()]);
        const double peak = std::fmax(peaks[i % peaks.size()], state.sample.value_or(NAN));
        const std::size_t predictor = i / models.horizons.size();
        use(ForecastView{models.predictors[predictor], predictor == 0, steps * step, forecasts[i],
                         std::isnan(peak)
                             ? std::nullopt
                             : std::optional(state.spec->range.value_or(Range{}).clamp(peak))});
      }
    };
    if (state.is_tracked(now))
      each(state.spec->online, state.forecasts, state.short_peaks(), state.interval());
    if (const LongForecast* ahead = long_forecast(state, now))
      each(ahead->spec->batch, ahead->forecasts, ahead->peaks, slot_length);
  }

  /// Until one of the times of running out. Infinite if that is too far off to tell, and empty if
  /// there is no capacity or no forecast.
  [[nodiscard]] std::optional<double> seconds_to_capacity(
      const SignalState& state, Instant now, double RunningOut::*time = &RunningOut::median) const {
    if (state.is_full_at(now)) return 0;
    const LongForecast* const ahead = long_forecast(state, now);
    if (ahead == nullptr || !ahead->running_out) return std::nullopt;
    return std::max(0.0, (*ahead->running_out).*time - unix_at(now));
  }

  /// Calls `use(horizon, chance)` with the chance of reaching the capacity within a day, and a
  /// week.
  template <class Use>
  void each_capacity_chance(const SignalState& state, Instant now, Use use) const {
    const LongForecast* const ahead = long_forecast(state, now);
    for (const Duration horizon : {std::chrono::days(1), std::chrono::days(7)}) {
      std::optional<double> chance;
      if (ahead != nullptr && ahead->running_out)
        chance =
            ahead->running_out->chance_by(start_of(ahead->newest + 1) + Seconds(horizon).count());
      use(format_duration(horizon), state.is_full_at(now) ? 1 : chance);
    }
  }

  /// The signals that can run out, the most urgent first. Each one's horizon is as far as it is
  /// forecast.
  [[nodiscard]] std::vector<PlannedSignal> plan(Instant now) const {
    std::vector<PlannedSignal> planned;
    for (const SignalState& state : signals) {
      const LongForecast* const ahead = long_forecast(state, now);
      const auto limit = state.limit();
      if (!limit || ahead == nullptr || !ahead->running_out) continue;
      const RunningOut full{.already = true};
      const RunningOut& out = state.is_full_at(now) ? full : *ahead->running_out;
      PlanRow row{state.signal->selector(), state.sample_at(now).value_or(ahead->past.back()),
                  *limit};
      row.count_down(out, std::floor(unix_at(now)));
      row.chance = out.chance_by(start_of(ahead->newest + 1 + static_cast<Slot>(ahead->steps)));
      planned.push_back({&state, std::move(row)});
    }
    std::ranges::sort(planned, {}, [](const PlannedSignal& each) { return each.row.urgency(); });
    return planned;
  }
};

}  // namespace foreload
