#include "agent/adviser.hpp"

#include <fmt/core.h>

#include <utility>

#include "signals/built_in.hpp"

namespace foreload {

void Adviser::configure(const Config& config) {
  chosen_ = config.load_signals;
  neutral_weight_ = config.policy.neutral_weight;
  policy_.configure(config.policy);
}

void Adviser::advise(Snapshot& snapshot) {
  resources_.clear();
  const std::string* const missing = gather(snapshot);
  if (missing != nullptr) resources_.clear();
  snapshot.advice = policy_.update(resources_, snapshot.made_at);
  snapshot.neutral_weight = neutral_weight_;

  const LoadState state = snapshot.advice.state;
  if (state == LoadState::warming) return;
  const bool already_logged = std::exchange(stale_logged_, state == LoadState::stale);
  if (state != LoadState::stale || already_logged) return;
  log_(Severity::warning,
       missing != nullptr
           ? fmt::format("the load is stale and the weight neutral: no recent sample of {}",
                         *missing)
           : "the load is stale and the weight neutral: no chosen signal has a known capacity");
}

const std::string* Adviser::gather(const Snapshot& snapshot) {
  for (const std::string& id : chosen_) {
    bool known = false;
    if (const SignalState* const state = snapshot.find(id)) {
      known = add(*state, snapshot.made_at);
    } else if (find_built_in(id) == nullptr) {
      // A query has a series for each set of labels, and they come and go.
      for (const SignalState& series : snapshot.signals) {
        if (series.signal->name == id) known |= add(series, snapshot.made_at);
      }
    }
    if (!known) return &id;
  }
  return nullptr;
}

bool Adviser::add(const SignalState& state, Instant now) {
  const auto& link = state.busiest_link;
  if (!link && !state.capacity && state.signal->unit != Unit::ratio) return true;
  const auto& trend = state.trends.front();
  if (!trend || !state.sampled_at ||
      now - *state.sampled_at > state.interval() + Policy::stale_after)
    return false;

  if (link) {
    resources_.push_back({.signal = state.signal, .trend = link->trend, .sample = link->sample});
    return true;
  }
  const double capacity = state.capacity.value_or(1);
  const Forecast& nearest = state.forecasts.front();
  resources_.push_back({.signal = state.signal,
                        .trend = *trend / capacity,
                        .forecast = nearest.value / capacity,
                        .forecast_beats_trend = nearest.score.beats_no_change,
                        .sample = state.sample.value_or(0) / capacity,
                        .can_overload = state.spec->can_overload});
  return true;
}

}  // namespace foreload
