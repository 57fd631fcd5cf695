#include "agent/adviser.hpp"

namespace foreload {

Adviser::Adviser(const Config& config, Instant start)
    : chosen_(config.load_signals),
      neutral_weight_(config.policy.neutral_weight),
      policy_(config.policy, start) {}

void Adviser::advise(Snapshot& snapshot) {
  resources_.clear();
  if (!gather(snapshot)) resources_.clear();
  snapshot.advice = policy_.update(resources_, snapshot.made_at);
  snapshot.neutral_weight = neutral_weight_;
}

bool Adviser::gather(const Snapshot& snapshot) {
  for (const std::string& id : chosen_) {
    const SignalState* const state = snapshot.find(id);
    if (state == nullptr) return false;
    if (!state->capacity && state->signal->unit != Unit::ratio) continue;
    const double capacity = state->capacity.value_or(1);

    const auto& trend = state->trends.front();
    if (!trend || snapshot.is_stale(state->sampled_at, snapshot.made_at)) return false;
    const Forecast& nearest = state->forecasts.front();
    resources_.push_back({.signal = state->signal,
                          .trend = *trend / capacity,
                          .forecast = nearest.value / capacity,
                          .skill = nearest.score.skill,
                          .can_overload = state->signal->name != "disk_busy"});
  }
  return true;
}

}  // namespace foreload
