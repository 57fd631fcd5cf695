#include "agent/series.hpp"

#include <algorithm>

#include "signals/pacer.hpp"

namespace foreload {
namespace {

/// Five minutes at the usual interval, and never less than the minute that a peak looks back.
std::size_t history_length(Duration interval) {
  return static_cast<std::size_t>(std::max<Tick>(300, std::chrono::minutes(1) / interval));
}

}  // namespace

// The series has its own copy of the signal, whose address tells it from any successor.
Series::Series(const Signal& signal, std::shared_ptr<const Pace> pace, Recorder& recorder,
               const Frame& first)
    : signal_(std::make_shared<const Signal>(signal)),
      pace_(std::move(pace)),
      recorder_(recorder),
      model_set_(pace_->models,
                 signal.unit == Unit::value ? std::nullopt : std::optional(range_of(signal.unit))),
      averager_(signal_, recorder),
      history_(history_length(pace_->schedule.interval)),
      tick_(first.tick - 1),
      modelled_tick_(tick_) {
  const std::vector<Sample> recent = recorder.take_recent(signal);
  averager_.resume(recent);
  replay(std::span(recent).last(std::min(recent.size(), recorder.steps_to_replay())),
         first.unix_time);
}

void Series::replay(std::span<const Sample> samples, double until) {
  Pacer pacer(pace_->schedule.interval);
  for (const auto& [time, value] : samples) {
    model_set_.skip(pacer.missing_before(time));
    model_set_.observe(value);
  }
  model_set_.skip(pacer.missing_before(until));
}

void Series::update(std::optional<double> sample, std::optional<double> capacity,
                    const Frame& frame) {
  if (frame.tick <= tick_) return;
  tick_ = frame.tick;
  capacity_ = capacity;
  averager_.add({frame.unix_time, sample.value_or(NAN)}, capacity);
  if (frame.long_ago) return;

  model_set_.skip(static_cast<std::size_t>(tick_ - std::exchange(modelled_tick_, tick_) - 1));
  updated_at_ = frame.time;
  sample_ = sample;
  if (!sample) {
    model_set_.skip();
    history_.record(tick_, {});
    return;
  }
  model_set_.observe(*sample);
  sampled_at_ = frame.time;
  history_.record(tick_, {*sample, model_set_.trends().front().value_or(NAN)});
  recorder_.add(signal_, {frame.unix_time, *sample}, pace_->schedule.interval);
}

void Series::write(SignalState& state) const {
  if (state.signal == signal_) {
    state.history.catch_up(history_);
  } else {
    state.signal = signal_;
    state.pace = pace_;
    state.history = history_;
  }
  state.updated_at = updated_at_;
  state.outlook = averager_.outlook();
  state.capacity = capacity_;
  state.sample = sample_;
  state.sampled_at = sampled_at_;
  state.trends.assign(model_set_.trends().begin(), model_set_.trends().end());
  state.forecasts.assign(model_set_.forecasts().begin(), model_set_.forecasts().end());
  state.movement = model_set_.movement();
}

}  // namespace foreload
