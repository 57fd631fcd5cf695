#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "dispatch/policy.hpp"
#include "predictors/forecast.hpp"
#include "predictors/models.hpp"
#include "signals/frame.hpp"
#include "signals/history.hpp"
#include "text/duration.hpp"
#include "text/strings.hpp"
#include "trackers/direction.hpp"

namespace foreload {

/// One signal, as the model thread last saw it.
struct SignalState {
  SignalRef signal;
  std::optional<double> capacity;
  std::optional<double> sample;               ///< empty in a gap
  std::optional<Instant> sampled_at;          ///< of the newest sample, however old
  std::vector<std::optional<double>> trends;  ///< as in ModelSet
  std::vector<Forecast> forecasts;
  DirectionFinder movement;
  History history;
};

/// Everything that the exporters may say. It does not change while they hold it.
struct Snapshot {
  std::uint64_t version = 0;
  Instant origin;  ///< the time of tick 0
  Duration interval{1};
  Models models;
  std::vector<SignalState> signals;
  std::vector<CollectorHealth> collectors;
  std::optional<Instant> sampled_at;  ///< of the newest sample that the agent took itself
  std::uint64_t dropped_samples = 0;
  std::uint64_t missed_ticks = 0;

  Instant made_at;
  Advice advice;
  int neutral_weight = 0;

  /// By `Signal::id`; null if there is none.
  [[nodiscard]] const SignalState* find(std::string_view id) const {
    const std::string_view name = take_until(id, ':');
    for (const SignalState& state : signals) {
      const Labels& labels = state.signal->labels;
      if (state.signal->name == name && (labels.empty() ? id.empty() : id == labels.front().second))
        return &state;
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
    return time && now - *time <= 2 * interval + std::chrono::seconds(1);
  }

  /// The signal's sample, unless its sampler has since fallen silent.
  [[nodiscard]] std::optional<double> sample(const SignalState& state, Instant now) const {
    return is_fresh(state.sampled_at, now) ? state.sample : std::nullopt;
  }

  /// The highest sample of the last minute.
  [[nodiscard]] std::optional<double> peak(const SignalState& state, Instant now) const {
    return state.history.peak_since((now - origin) / interval - std::chrono::minutes(1) / interval +
                                    1);
  }

  [[nodiscard]] Duration horizon(std::size_t index) const {
    return interval * static_cast<Duration::rep>(models.horizons[index]);
  }
};

}  // namespace foreload
