#include "agent/series.hpp"

#include <algorithm>

#include "core/signals/gap_counter.hpp"
#include "trackers/capacity/peak.hpp"

namespace foreload {
namespace {

/// Five minutes at the usual interval, and never less than the minute that a peak looks back.
std::size_t recent_steps(const SignalSpec& spec) {
  return static_cast<std::size_t>(
      std::max<Tick>(300, std::chrono::minutes(1) / spec.schedule.interval));
}

}  // namespace

Series::Series(SignalRef signal, SignalSpecRef spec, Recorder& recorder, const Frame& first)
    : recorder_(recorder),
      spec_(std::move(spec)),
      handle_(recorder.make_handle(std::move(signal), *spec_, first.unix_time)),
      models_(spec_->online, spec_->descriptor.range()),
      recent_(recent_steps(*spec_)) {
  resume(recorder.take_stored(*handle_, first.unix_time), first.unix_time);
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
  ++revision_;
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
  models_ = ModelSet(spec_->online, spec_->descriptor.range());
  const auto old = std::exchange(recent_, DelayLine<Point>(recent_steps(*spec_)));
  const Tick newest = std::exchange(modelled_, -1);
  for (std::size_t age = max_replayed > 0 ? old.size() : 0; age-- > 0;) {
    if (age < max_replayed) {
      run_models(newest - static_cast<Tick>(age), old.ago(age).sample);
    } else {
      recent_.push({old.ago(age).sample, NAN});
    }
  }
}

void Series::update(const Reading& reading, const Frame& frame) {
  if (frame.tick <= tick_) return;
  tick_ = frame.tick;
  measured_capacity_ = reading.capacity;
  const Sample sample{frame.unix_time, reading.value.value_or(NAN)};
  downsample(sample);
  if (frame.backfill_only) return;

  ++revision_;
  run_models(tick_, sample.value);
  updated_at_ = frame.time;
  sample_ = reading.value;
  if (!reading.value) return;
  newest_value_ = sample.value;
  if (frame.time - sampled_at_.value_or(frame.time) >
      SignalState::max_silence * spec_->schedule.interval)
    load_level_ = {};
  follow_links({reading.link_shares.data(), reading.link_shares.size()});
  if (has_load())
    load_level_.add(is_by_link() ? busiest_link_ : sample.value / capacity().value_or(1));
  sampled_at_ = frame.time;
  recorder_.add(handle_->signal, *spec_, sample);
}

void Series::run_models(Tick tick, double sample) {
  const auto missed = static_cast<std::size_t>(modelled_ >= 0 ? tick - modelled_ - 1 : 0);
  modelled_ = tick;
  models_.skip(missed);
  models_.observe(sample);
  for (std::size_t gap = 0; gap < std::min(missed, recent_.capacity()); ++gap) recent_.push({});
  recent_.push({sample, std::isnan(sample) ? NAN : models_.trends().front().value_or(NAN)});
}

void Series::follow_links(std::span<const double> shares) {
  if (shares.size() != link_trends_.size())
    link_trends_.assign(shares.size(), FadingMean(Tracker::default_window));
  for (std::size_t link = 0; link < shares.size(); ++link) link_trends_[link].add(shares[link]);
  busiest_link_ = shares.empty() ? 0 : std::ranges::max(shares);
}

void Series::downsample(Sample sample) {
  // A small step back of the wall clock does not reopen the slot that has just closed.
  constexpr double small_step = 60;
  const auto open = downsampler_.open_step();
  if (open && sample.time >= start_of(open->index) - small_step)
    sample.time = std::max(sample.time, start_of(open->index));

  if (const auto closed = downsampler_.add(sample)) {
    send(*closed, false);
    const Slot previous = slot_at(sample.time) - 1;
    if (closed->index != previous) send({previous}, false);
    if (closed->index != previous || std::isnan(closed->mean)) announced_ = false;
  }
  if (!announced_ && !std::isnan(sample.value)) announce(sample.value);
  if (spec_->finds_anomalies) share_open_slot(sample.time);
}

void Series::share_open_slot(double now) {
  const Step open = downsampler_.open_step().value_or(Step{});
  const auto taken = static_cast<double>(downsampler_.open_count());
  const double coming =
      std::ceil(Seconds(start_of(open.index + 1) - now) / spec_->schedule.interval) - 1;
  handle_->open_slot.set({open.index, open.mean, taken / std::max(1.0, taken + coming)});
}

void Series::announce(double sample) {
  announced_ = true;
  if (const auto open = downsampler_.open_step()) send({open->index - 1, sample}, true);
}

void Series::send(const Step& step, bool provisional) {
  recorder_.add({handle_, spec_, step, spec_->descriptor.limit(measured_capacity_), provisional});
}

bool Series::has_load() const {
  return is_by_link() || capacity() || handle_->signal->unit == Unit::ratio;
}

std::optional<LoadSource> Series::load(Instant now) const {
  const auto& trend = models_.trends().front();
  if (!trend || !sampled_at_ || now - *sampled_at_ > spec_->schedule.interval + Policy::stale_after)
    return std::nullopt;
  if (is_by_link())
    return LoadSource{.signal = handle_->signal,
                      .trend = std::ranges::max(link_trends_, {}, &FadingMean::mean).mean(),
                      .level = load_level_.value(),
                      .sample = busiest_link_,
                      .saturation = load_level_.saturation()};

  const double full = capacity().value_or(1);
  const Forecast& nearest = models_.forecasts().front();
  return LoadSource{.signal = handle_->signal,
                    .trend = *trend / full,
                    .forecast = nearest.value / full,
                    .forecast_beats_trend = nearest.score.beats_no_change,
                    .level = load_level_.value(),
                    .sample = sample_.value_or(*trend) / full,
                    .saturation = is_load() ? load_level_.saturation() : 0,
                    .can_overload = spec_->descriptor.can_overload};
}

void Series::write(SignalState& state, const LongForecasts& long_forecasts,
                   std::vector<double>& scratch) const {
  const auto entry = long_forecasts.find(handle_->id);
  const auto ahead = entry != long_forecasts.end() ? entry->second : nullptr;
  state.anomalies = spec_->finds_anomalies ? handle_->anomalies.get() : nullptr;
  if (state.id == handle_->id && state.revision == revision_ && state.long_forecast == ahead)
    return;
  state.id = handle_->id;
  state.revision = revision_;
  state.long_forecast = ahead;
  state.signal = handle_->signal;
  state.spec = spec_;
  state.updated_at = updated_at_;
  state.capacity = capacity();
  state.sample = sample_;
  state.sampled_at = sampled_at_;
  state.trends.assign(models_.trends().begin(), models_.trends().end());

  const auto limit = spec_->descriptor.limit(measured_capacity_);
  const bool is_full = limit && (is_load() ? mean_of_last_slot() : sample_.value_or(NAN)) >= *limit;
  state.reached = is_full ? std::optional(CapacityForecast::reached(*limit)) : std::nullopt;

  write_recent(state, scratch);
  write_forecasts(state, scratch);
}

double Series::mean_of_last_slot() const {
  const auto steps = std::min(static_cast<std::size_t>(slot_length / spec_->schedule.interval),
                              recent_.capacity());
  Mean mean;
  for (std::size_t age = 0; age < std::min(steps, recent_.size()); ++age)
    mean.add(recent_.ago(age).sample);
  return 2 * mean.count() >= steps ? mean.value() : NAN;
}

void Series::write_recent(SignalState& state, std::vector<double>& samples) const {
  const auto minute =
      static_cast<std::size_t>(std::max<Tick>(1, std::chrono::minutes(1) / state.interval()));
  samples.reserve(recent_.capacity());
  samples.resize(recent_.size());
  state.recent.reserve(recent_.capacity());
  state.recent.resize(recent_.size());
  const double base = state.recent_base = newest_value_;
  std::size_t count = 0;
  double peak = -HUGE_VAL;
  for (std::size_t age = recent_.size(); SignalState::Point & point : state.recent) {
    const auto [sample, trend] = recent_.ago(--age);
    point = {static_cast<float>(sample - base), static_cast<float>(trend - base)};
    if (std::isnan(sample)) continue;
    samples[count++] = sample;
    if (age < minute) peak = std::max(peak, sample);
  }
  samples.resize(count);
  state.peak = peak > -HUGE_VAL ? std::optional(peak) : std::nullopt;
  state.direction = direction_of(samples);
}

void Series::write_forecasts(SignalState& state, std::span<const double> samples) const {
  const Models& online = spec_->online;
  const std::size_t horizons = online.horizons.size();
  state.forecasts.clear();
  for (std::size_t i = 0; const Forecast& forecast : models_.forecasts()) {
    const std::size_t steps = online.horizons[i % horizons];
    std::optional<double> peak;  // it is the same for every predictor
    if (!samples.empty())
      peak = i < horizons ? peak_bound(samples, steps, online.level)
                          : state.forecasts[i - horizons].peak;
    state.forecasts.push_back({forecast, online.predictors[i / horizons], i < horizons,
                               static_cast<Duration::rep>(steps) * state.interval(), peak});
    ++i;
  }
  if (state.long_forecast)
    std::ranges::copy(state.long_forecast->forecasts, std::back_inserter(state.forecasts));

  const Range range = spec_->descriptor.range().value_or(Range{});
  for (ExportedForecast& forecast : state.forecasts) {
    if (forecast.peak)
      forecast.peak = range.clamp(std::fmax(*forecast.peak, sample_.value_or(NAN)));
  }
}

}  // namespace foreload
