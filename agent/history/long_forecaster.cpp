#include "agent/history/long_forecaster.hpp"

#include "core/stats/gaps.hpp"

namespace foreload {
namespace {

/// A fit serves for this share of the shortest horizon, and of the history.
constexpr std::size_t fits_per_horizon = 12;

/// A filesystem's capacity moves a little with what is on it. This share is no change.
constexpr double capacity_tolerance = 1e-3;

/// The history that is needed before bounds are exported: an hour.
constexpr std::size_t min_steps_for_bounds = 12;

/// Forecasts made close together share their error, so not all are scored. The longest wait between
/// two is just under an hour, so that they do not all fall at the same minute.
Slot scoring_interval(Slot horizon) {
  return std::clamp<Slot>(horizon / Slot{fits_per_horizon}, 1, 11);
}

/// Stored values from beyond the present are from a clock that was wrong.
void fill_in(LongHistory& history, std::span<const Sample> stored, Slot newest) {
  for (const auto& [time, value] : stored) {
    const Slot slot = slot_at(time);
    if (slot <= newest && slot > newest - LongHistory::max_length && std::isnan(history.at(slot)))
      history.set(slot, value);
  }
}

}  // namespace

void LongForecaster::take(const ClosedStep& closed) {
  const Step& step = closed.step;
  if (closed.spec->batch != spec_->batch) curves_.clear();
  spec_ = closed.spec;
  limit_ = closed.limit;
  // After a leap of the wall clock, what is stored for the new time has not been read.
  if (std::abs(step.index - newest_) > LongHistory::max_length) restored_ = false;
  newest_ = step.index;
  up_to_date_ = false;
  if (!std::isnan(step.mean)) {
    first_value_ = step.mean;
    heard_ = step.index;
  }

  // To save memory, a history is begun only when it is forecast, since the store can supply its
  // past then. Prometheus is not asked again. Once begun, a history is always kept up.
  LongHistory& history = series_->history;
  const bool has_mean = !closed.provisional && !std::isnan(step.mean);
  if (has_mean && std::exchange(has_only_first_value_, false)) history = {};
  const bool wanted = steps_wanted() > 0;
  if (has_mean &&
      (wanted || !history.empty() || spec_->history_source == HistorySource::prometheus))
    history.set(step.index, step.mean);
  if (closed.has_peak()) series_->highs.set(step.index, step.high);
  if (wanted && has_mean) overshoots_.add(step.high, step.mean);
  if (!wanted || has_ended()) forecast_.reset();
}

// A probe that fails is still being made. Any other series has ended once it has been silent for
// as long as a forecast stands, and for three of its own usual gaps.
bool LongForecaster::has_ended() const {
  const Slot silence = newest_ - heard_;
  if (silence < LongForecast::max_age || spec_->min_long_steps > 0) return false;
  constexpr std::size_t gaps_compared = 7;
  std::vector<Slot> gaps;
  for (Slot later = heard_, slot = heard_ - 1;
       slot > heard_ - Slot{slots_in_week} && gaps.size() < gaps_compared; --slot) {
    if (!std::isnan(series_->history.at(slot))) gaps.push_back(std::exchange(later, slot) - slot);
  }
  std::ranges::sort(gaps);
  return gaps.size() < 2 || silence > 3 * gaps[(gaps.size() - 1) / 2];
}

bool LongForecaster::is_due(Slot now) const {
  return !up_to_date_ && std::abs(now - newest_) <= LongForecast::max_age && steps_wanted() > 0 &&
         !has_ended();
}

void LongForecaster::restore(std::span<const Sample> means, std::span<const Sample> highs,
                             std::span<const StoredForecast> forecasts) {
  restored_ = true;
  LongHistory& history = series_->history;
  fill_in(history, means, newest_);
  fill_in(series_->highs, highs, newest_);
  if (!highs.empty()) {
    overshoots_.clear();
    for (Slot slot = newest_ + 1 - Slot{slots_in_day}; slot <= newest_; ++slot)
      overshoots_.add(series_->highs.at(slot), history.at(slot));
  }
  has_only_first_value_ = history.empty();
  if (history.empty() && first_value_) history.set(newest_, *first_value_);

  scorings_.clear();
  const Means all = history.window(newest_, history.span_until(newest_));
  for (const StoredForecast& forecast : forecasts) {
    if (forecast.horizon < 1 || forecast.horizon > max_long_horizon / slot_length) continue;
    const Slot age = newest_ - (forecast.slot - forecast.horizon);
    if (age < 0) continue;
    const auto known_then = static_cast<std::size_t>(std::max<Slot>(0, std::ssize(all) - age));
    issue(forecast, std::span(all).first(known_then));
  }
}

bool LongForecaster::needs_fit() const {
  if (curves_.empty() || newest_ < fitted_) return true;
  const LongHistory& history = series_->history;
  const auto& horizons = spec_->batch.horizons;
  const auto age = static_cast<std::size_t>(newest_ - fitted_);
  const std::size_t shortest =
      std::min(horizons.empty() ? slots_in_week : horizons.front(), history.span_until(newest_));
  if (age >= std::min(max_refit_interval, shortest / fits_per_horizon) ||
      age + steps_wanted() > curves_.front()->size())
    return true;
  if (!limit_ || !running_out_) return limit_.has_value() != running_out_.has_value();
  if (std::abs(*limit_ - fitted_limit_) > capacity_tolerance * std::abs(*limit_)) return true;
  if (age == 0) return false;

  // What is about to run out cannot wait, nor what has just surged or been cleaned.
  const Estimate& expected = (*curves_.front())[age - 1];
  const double mean = history.at(newest_);
  return running_out_->median < start_of(newest_ + Slot{slots_in_day}) || mean > expected.upper ||
         (mean < expected.lower && std::isfinite(running_out_->earliest));
}

void LongForecaster::set_fit(std::vector<std::shared_ptr<const Curve>> curves,
                             const ForecastRequest& request) {
  curves_ = std::move(curves);
  fitted_ = newest_;
  running_out_.reset();
  peak_bounds_.clear();
  const Models& models = spec_->batch;
  if (!limit_ && models.horizons.empty()) return;

  const std::size_t span = series_->history.span_until(newest_);
  const Means means = series_->history.window(newest_, span);
  Means highs = keeps_highs() ? series_->highs.window(newest_, span) : means;
  for (std::size_t i = 0; i < span; ++i) highs[i] = std::fmax(highs[i], means[i]);
  const std::string& predictor = models.predictors.front();
  const PeakDistribution peak = limit_
                                    ? peak_towards({*limit_}, predictor, std::move(highs), request)
                                    : PeakDistribution(predictor, highs, request);
  for (const std::size_t steps : models.horizons)
    peak_bounds_.push_back(peak.quantile((1 + models.level) / 2, steps + max_refit_interval));
  if (!limit_) return;
  fitted_limit_ = *limit_;
  running_out_ = RunningOut::of(peak, {*limit_}, newest_in(means), spec_->schedule.interval);
}

std::vector<StoredForecast> LongForecaster::update() {
  const std::size_t span = series_->history.span_until(newest_);
  const Means past = series_->history.window(newest_, span);
  auto made = std::make_shared<LongForecast>();
  made->newest = newest_;
  made->steps = steps_wanted();
  const auto shown = std::span(past).last(std::min({span, 2 * made->steps, slots_in_week}));
  made->past.assign(shown.begin(), shown.end());
  made->spec = spec_;
  made->has_bounds = span >= min_steps_for_bounds;
  made->curves = curves_;
  made->steps_past = static_cast<std::size_t>(newest_ - fitted_);
  if (running_out_ && limit_)
    made->capacity = CapacityForecast::of(*running_out_, *limit_, start_of(newest_ + 1),
                                          made->steps * slot_length);

  std::vector<StoredForecast> issued;
  for (std::size_t p = 0; p < curves_.size(); ++p) {
    const std::string& predictor = spec_->batch.predictors[p];
    for (auto peak = peak_bounds_.begin(); const std::size_t steps : spec_->batch.horizons) {
      const auto [value, lower, upper] = made->curve(p)[steps - 1];
      const auto horizon = static_cast<Slot>(steps);
      const auto& [pending, evaluator] = scoring_of(predictor, horizon);
      const auto bounds = made->has_bounds ? std::optional(Bounds{lower, upper}) : std::nullopt;
      made->forecasts.push_back(
          {{value, bounds, evaluator.score()},
           predictor,
           p == 0,
           horizon * slot_length,
           std::max(*peak++, upper) + (keeps_highs() ? 0 : overshoots_.worst(steps))});

      const Slot due = newest_ + horizon;
      const Slot since_last = due - pending.last_due().value_or(0);
      if (!made->has_bounds || (since_last >= 0 && since_last < scoring_interval(horizon)))
        continue;
      issued.push_back({predictor, horizon, due, value, lower, upper, newest_in(past)});
      issue(issued.back(), past);
    }
  }
  forecast_ = std::move(made);
  up_to_date_ = true;
  return issued;
}

LongForecaster::Scoring& LongForecaster::scoring_of(const std::string& predictor, Slot horizon) {
  const auto capacity = static_cast<std::size_t>(horizon / scoring_interval(horizon) + 1);
  Scoring& scoring = scorings_.try_emplace({predictor, horizon}, capacity).first->second;
  scoring.pending.settle(newest_, [&](const DueForecast& due) {
    scoring.evaluator.add(due.issued(), series_->history.at(due.step));
  });
  return scoring;
}

// The store has only the first naive guess. The others are worked out again from the history.
void LongForecaster::issue(const StoredForecast& forecast, std::span<const double> past) {
  const NaiveGuesses naive = batch_guesses(past.empty() ? std::span(&forecast.held, 1) : past,
                                           slot_length, static_cast<std::size_t>(forecast.horizon));
  const PackedForecast packed(forecast.value, Bounds{forecast.lower, forecast.upper});
  scoring_of(forecast.predictor, forecast.horizon)
      .pending.issue(forecast.slot, naive, [&](std::size_t) { return packed; });
}

}  // namespace foreload
