#include "agent/series.hpp"

#include <algorithm>

namespace foreload {
namespace {

/// Five minutes at the usual interval, and never less than the minute that a peak looks back.
std::size_t history_length(Duration interval) {
  return static_cast<std::size_t>(std::max<Tick>(300, std::chrono::minutes(1) / interval));
}

}  // namespace

// The series has its own copy of the signal, whose address tells it from any successor.
Series::Series(const Signal& signal, const Models& models, Duration interval)
    : signal_(std::make_shared<const Signal>(signal)),
      model_set_(models,
                 signal.unit == Unit::value ? std::nullopt : std::optional(range_of(signal.unit))),
      history_(history_length(interval)) {}

void Series::update(std::optional<double> sample, std::optional<double> capacity, Tick tick,
                    Instant time) {
  if (tick <= history_.newest()) return;
  model_set_.skip(static_cast<std::size_t>(tick - history_.newest() - 1));
  sample_ = sample;
  capacity_ = capacity;
  if (!sample_) {
    model_set_.skip();
    history_.record(tick, {});
    return;
  }
  model_set_.observe(*sample_);
  sampled_at_ = time;
  history_.record(tick, {*sample_, model_set_.trends().front().value_or(NAN)});
}

void Series::write(SignalState& state) const {
  if (state.signal == signal_) {
    state.history.catch_up(history_);
  } else {
    state.signal = signal_;
    state.history = history_;
  }
  state.capacity = capacity_;
  state.sample = sample_;
  state.sampled_at = sampled_at_;
  state.trends.assign(model_set_.trends().begin(), model_set_.trends().end());
  state.forecasts.assign(model_set_.forecasts().begin(), model_set_.forecasts().end());
  state.movement = model_set_.movement();
}

}  // namespace foreload
