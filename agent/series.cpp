#include "agent/series.hpp"

#include <algorithm>

#include "core/signals/gap_counter.hpp"

namespace foreload {
namespace {

/// Five minutes at the usual interval, and never less than the minute that a peak looks back.
std::shared_ptr<RecentHistory> recent_history_for(const SignalSpec& spec) {
  return std::make_shared<RecentHistory>(static_cast<std::size_t>(
      std::max<Tick>(300, std::chrono::minutes(1) / spec.schedule.interval)));
}

}  // namespace

Series::Series(SignalRef signal, SignalSpecRef spec, Recorder& recorder, const Frame& first)
    : recorder_(recorder),
      spec_(std::move(spec)),
      handle_(recorder.make_handle(std::move(signal), *spec_, first.unix_time)),
      models_(spec_->online, spec_->range),
      recent_(recent_history_for(*spec_)) {
  resume(recorder.take_stored(*handle_), first.unix_time);
}

// The slots before the last stored sample's have been stored too, so only that one is reopened.
void Series::resume(std::span<const Sample> stored, double until) {
  for (const Sample& sample : stored) downsampler_.add(sample);
  GapCounter gaps(spec_->schedule.interval);
  for (const auto& [time, value] :
       stored.last(std::min(stored.size(), recorder_.steps_to_replay()))) {
    models_.skip(gaps.missing_before(time));
    models_.observe(value);
  }
  models_.skip(gaps.missing_before(until));
}

void Series::configure(SignalSpecRef spec, std::size_t max_replayed) {
  if (*spec == *spec_) return;
  run_waiting_samples();
  const SignalSpecRef old = std::exchange(spec_, std::move(spec));
  if (spec_->schedule != old->schedule) {  // ticks start again, and steps mean something else
    tick_ = -1;
    restart_models(0);
  } else if (spec_->online != old->online) {
    restart_models(max_replayed);
  }
  if (announced_) announce(NAN);
}

void Series::restart_models(std::size_t max_replayed) {
  models_ = ModelSet(spec_->online, spec_->range);
  const auto [first, points] = std::exchange(recent_, recent_history_for(*spec_))->read();
  if (max_replayed == 0) return;
  for (std::size_t i = 0; i < points.size(); ++i) {
    const Tick tick = first + static_cast<Tick>(i);
    if (points.size() - i <= max_replayed) {
      run_models(tick, points[i].sample);
    } else {
      recent_->record(tick, {points[i].sample, NAN});
    }
  }
}

void Series::update(const Reading& reading, const Frame& frame) {
  if (frame.tick <= tick_) return;
  tick_ = frame.tick;
  measured_capacity_ = reading.capacity;
  busiest_link_ = reading.busiest_link;
  const Sample sample{frame.unix_time, reading.value.value_or(NAN)};
  downsample(sample);
  if (frame.backfill_only) return;

  if (waiting_.full()) run_waiting_samples();
  waiting_.push({tick_, sample.value});
  updated_at_ = frame.time;
  sample_ = reading.value;
  if (!sample_) return;
  if (frame.time - sampled_at_.value_or(frame.time) >
      SignalState::max_silence * spec_->schedule.interval)
    load_level_ = {};
  const auto link = busiest_link();
  if (has_load()) load_level_.add(link ? link->sample : *sample_ / capacity().value_or(1));
  sampled_at_ = frame.time;
  recorder_.add(handle_->signal, *spec_, sample);
}

void Series::run_models(Tick tick, double sample) {
  if (recent_->newest() >= 0) models_.skip(static_cast<std::size_t>(tick - recent_->newest() - 1));
  models_.observe(sample);
  recent_->record(tick,
                  {sample, std::isnan(sample) ? NAN : models_.trends().front().value_or(NAN)});
}

void Series::run_waiting_samples() {
  for (; waiting_.size() > 0; waiting_.drop_oldest())
    run_models(waiting_.oldest().first, waiting_.oldest().second);
}

void Series::downsample(Sample sample) {
  if (const auto closed = downsampler_.add(sample)) {
    send(*closed, false);
    const Slot previous = slot_at(sample.time) - 1;
    if (closed->index != previous) send({previous}, false);
  }
  if (!announced_ && !std::isnan(sample.value)) announce(sample.value);
}

void Series::announce(double sample) {
  announced_ = true;
  if (const auto open = downsampler_.open_step()) send({open->index - 1, sample}, true);
}

void Series::send(const Step& step, bool provisional) {
  recorder_.add({handle_, spec_, step, spec_->limit(measured_capacity_), provisional});
}

bool Series::has_load() const {
  return busiest_link() || capacity() || handle_->signal->unit == Unit::ratio;
}

std::optional<Resource> Series::load(Instant now) {
  run_waiting_samples();
  const auto& trend = models_.trends().front();
  if (!trend || !sampled_at_ || now - *sampled_at_ > spec_->schedule.interval + Policy::stale_after)
    return std::nullopt;
  if (const auto link = busiest_link())
    return Resource{.signal = handle_->signal,
                    .trend = link->trend,
                    .level = load_level_.value(),
                    .sample = link->sample};

  const double full = capacity().value_or(1);
  const Forecast& nearest = models_.forecasts().front();
  return Resource{.signal = handle_->signal,
                  .trend = *trend / full,
                  .forecast = nearest.value / full,
                  .forecast_beats_trend = nearest.score.beats_no_change,
                  .level = load_level_.value(),
                  .sample = sample_.value_or(*trend) / full,
                  .can_overload = spec_->can_overload};
}

void Series::write(SignalState& state) {
  run_waiting_samples();
  state.id = handle_->id;
  state.signal = handle_->signal;
  state.spec = spec_;
  state.recent = recent_;
  state.updated_at = updated_at_;
  state.capacity = capacity();
  state.sample = sample_;
  state.sampled_at = sampled_at_;
  state.trends.assign(models_.trends().begin(), models_.trends().end());
  state.forecasts.assign(models_.forecasts().begin(), models_.forecasts().end());
}

}  // namespace foreload
