#include "agent/history/long_series.hpp"

#include "predictors/batch/curve.hpp"
#include "signals/built_in.hpp"
#include "stats/gaps.hpp"

namespace foreload {
namespace {

/// A fit serves for this share of the shortest horizon, and of the history.
constexpr std::size_t fits_per_horizon = 12;

/// An hour.
constexpr std::size_t least_for_bounds = 12;

/// Forecasts made close together share their error, so not all are scored. The longest wait between
/// two is just under an hour, so that they do not all fall at the same minute.
constexpr Slot longest_between_scored = 11;

}  // namespace

void LongSeries::configure(std::shared_ptr<const LongModels> models) {
  models_ = std::move(models);
  curves_.clear();
  published_.reset();
  if (steps_wanted() > 0) return;
  subject_->outlook.draft().reset();
  subject_->outlook.publish();
}

void LongSeries::take(const SlotMean& mean) {
  // After a leap of the wall clock, what is stored for the new time has not been read.
  if (std::abs(mean.slot - newest_) > MeanHistory::longest) {
    restored_ = false;
    ledgers_.clear();
  }
  newest_ = mean.slot;
  capacity_ = mean.capacity;
  if (!std::isnan(mean.value)) stand_in_ = mean.value;
  if (!mean.provisional && (steps_wanted() > 0 || signal().queried))
    history_.set(mean.slot, mean.value);
}

std::optional<double> LongSeries::capacity() const {
  // Every ratio ends at 1, but memory is the one that fills.
  if (!capacity_ && signal().name == "memory") return 1;
  return capacity_;
}

std::size_t LongSeries::steps_wanted() const {
  const BuiltInSignal* const built_in = find_built_in(signal().name);
  const bool is_probe = built_in != nullptr && built_in->of == BuiltInSignal::Of::probe;
  return std::max(capacity() || is_probe ? week : 0,
                  models_->horizons.empty() ? 0 : models_->horizons.back());
}

void LongSeries::restore(std::span<const Sample> means, std::span<const IssuedForecast> forecasts) {
  restored_ = true;
  // Means from beyond the present are from a clock that was wrong.
  for (const auto& [time, mean] : means) {
    const Slot slot = slot_at(time);
    if (slot <= newest_ && slot > newest_ - MeanHistory::longest && std::isnan(history_.at(slot)))
      history_.set(slot, mean);
  }
  if (history_.empty() && stand_in_) history_.set(newest_, *stand_in_);
  for (const IssuedForecast& forecast : forecasts) {
    if (forecast.slot - forecast.horizon <= newest_)
      ledgers_[{forecast.predictor, forecast.horizon}].waiting.push_back(forecast);
  }
}

bool LongSeries::is_due(Slot now) const {
  return published_ != newest_ && std::abs(now - newest_) <= Outlook::longest_current &&
         steps_wanted() > 0 && history_.span_until(newest_) > 0;
}

bool LongSeries::needs_fit() const {
  if (curves_.empty() || newest_ < fitted_) return true;
  const auto age = static_cast<std::size_t>(newest_ - fitted_);
  const std::size_t shortest = std::min(
      models_->horizons.empty() ? week : models_->horizons.front(), history_.span_until(newest_));
  if (age >= std::min(longest_rest, shortest / fits_per_horizon) ||
      age + steps_wanted() > curves_.front()->size())
    return true;
  // What is filling faster than was thought possible cannot wait.
  return age > 0 && capacity() && history_.at(newest_) > (*curves_.front())[age - 1].upper;
}

void LongSeries::set_curves(std::vector<Curve> curves) {
  const Range range = signal().unit != Unit::value
                          ? range_of(signal().unit)
                          : range_seen(history_.window(newest_, history_.span_until(newest_)));
  curves_.clear();
  for (Curve& curve : curves) {
    clamp(curve, range);
    curves_.push_back(std::make_shared<const Curve>(std::move(curve)));
  }
  fitted_ = newest_;
}

std::vector<IssuedForecast> LongSeries::publish() {
  const std::size_t span = history_.span_until(newest_);
  auto outlook = std::make_shared<Outlook>();
  outlook->newest = newest_;
  outlook->steps = steps_wanted();
  outlook->past = history_.window(newest_, std::min({span, 2 * outlook->steps, week}));
  outlook->models = models_;
  outlook->has_bounds = span >= least_for_bounds;
  outlook->curves = curves_;
  outlook->steps_past = static_cast<std::size_t>(newest_ - fitted_);
  outlook->full_at = full_at(*outlook);

  std::vector<IssuedForecast> kept;
  const double held = newest_in(outlook->past);
  for (std::size_t p = 0; p < curves_.size(); ++p) {
    for (const std::size_t steps : models_->horizons) {
      const auto [value, lower, upper] = outlook->curve(p)[steps - 1];
      const auto horizon = static_cast<Slot>(steps);
      outlook->forecasts.push_back(
          issue({models_->predictors[p], horizon, newest_ + horizon, value, lower, upper, held},
                outlook->has_bounds, kept));
    }
  }
  published_ = newest_;
  subject_->outlook.draft() = std::move(outlook);
  subject_->outlook.publish();
  subject_->outlook.draft().reset();
  return kept;
}

std::optional<double> LongSeries::full_at(const Outlook& outlook) const {
  const auto most = capacity();
  if (!most) return std::nullopt;
  if (outlook.mean() >= most) return start_of(newest_);
  const auto step = first_to_reach(outlook.curve(), *most);
  return step ? start_of(newest_ + 1 + static_cast<Slot>(*step)) : HUGE_VAL;
}

Forecast LongSeries::issue(const IssuedForecast& forecast, bool has_bounds,
                           std::vector<IssuedForecast>& kept) {
  auto& [waiting, scorecard] = ledgers_[{forecast.predictor, forecast.horizon}];
  for (; !waiting.empty() && waiting.front().slot <= newest_; waiting.pop_front()) {
    const IssuedForecast& due = waiting.front();
    const double outcome = history_.at(due.slot);
    if (!std::isnan(outcome))
      scorecard.add(due.value, Bounds{due.lower, due.upper}, due.held, outcome);
  }
  if (!has_bounds) return {forecast.value, std::nullopt, scorecard.score()};

  while (!waiting.empty() && waiting.back().slot > forecast.slot) waiting.pop_back();
  const Slot between = std::min(longest_between_scored, forecast.horizon / Slot{fits_per_horizon});
  if (!std::isnan(forecast.held) &&
      (waiting.empty() || forecast.slot - waiting.back().slot >= between))
    kept.push_back(waiting.emplace_back(forecast));
  return {forecast.value, Bounds{forecast.lower, forecast.upper}, scorecard.score()};
}

}  // namespace foreload
