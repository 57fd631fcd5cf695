#include "trackers/predictors/model_set.hpp"

#include <cassert>

#include "trackers/predictors/online/registry.hpp"
#include "trackers/registry.hpp"

namespace foreload {
namespace {

/// Forecasts less than a horizon apart share most of their error, so a score spans many horizons.
std::size_t score_memory(std::size_t horizon_steps) {
  return std::max(Evaluator::default_memory, 10 * horizon_steps);
}

/// The fallback spread of a predictor, kept small because its past errors already cover it.
/// The mean so far is left out, since it never forgets a burst.
Spread spread_of(const NaiveGuesses& guesses, double forecast) {
  Spread spread;
  for (const double guess : std::span(guesses).first<2>()) spread.add(guess - forecast, 1.0 / 16);
  return spread;
}

}  // namespace

ModelSet::ModelSet(const Models& models, std::optional<Range> range)
    : trend_range_(range.value_or(Range{})),
      forecast_range_(range.value_or(Range{.lowest = 0})),
      trends_(models.trackers.size()),
      projections_(models.horizons.size()),
      forecasts_(models.predictors.size() * models.horizons.size()) {
  assert(!models.trackers.empty());
  for (const auto& spec : models.trackers) trackers_.push_back(trackers().make(spec));
  horizons_.reserve(models.horizons.size());
  for (const std::size_t steps : models.horizons)
    horizons_.push_back(
        {steps, PendingForecasts(steps, models.predictors.size()), Volatility(steps)});
  outputs_.reserve(forecasts_.size());
  for (const auto& spec : models.predictors) {
    predictors_.push_back(online_predictors().make(spec, models.horizons));
    for (const std::size_t steps : models.horizons)
      outputs_.push_back({Evaluator(score_memory(steps)), Interval(models.level, steps)});
  }
}

void ModelSet::observe(double sample) {
  if (!(std::abs(sample) <= max_magnitude)) {
    skip();
    return;
  }
  gap_ = 0;
  if (sample < 0) forecast_range_ = trend_range_;
  mean_so_far_.add(sample);

  const double trend = trend_range_.clamp(trackers_.front()->update(sample));
  trends_.front() = trend;
  for (std::size_t i = 1; i < trackers_.size(); ++i) {
    trends_[i] = trend_range_.clamp(trackers_[i]->update(sample));
  }
  predict(sample, trend, true);
}

void ModelSet::skip(std::size_t steps) {
  gap_ += steps;
  for (std::size_t i = 0; i < trackers_.size(); ++i) {
    if (!trends_[i] || gap_ <= trackers_[i]->window()) continue;
    trackers_[i]->reset();
    trends_[i].reset();
    if (i == 0) forget_forecasts();
  }
  if (const auto held = trends_.front()) {
    for (std::size_t step = 0; step < steps; ++step) predict(*held, *held, false);
  }
}

void ModelSet::predict(double sample, double trend, bool measured) {
  ++step_;
  for (std::size_t horizon = 0; horizon < horizons_.size(); ++horizon)
    projections_[horizon] = trackers_.front()->project(horizons_[horizon].steps);
  const Observation now{sample, trend, measured, projections_};
  for (const auto& predictor : predictors_) predictor->learn(now);
  for (std::size_t horizon = 0; horizon < horizons_.size(); ++horizon) {
    score(horizon, now);
    issue(horizon, now);
  }
}

void ModelSet::score(std::size_t horizon, const Observation& now) {
  AtHorizon& at = horizons_[horizon];
  if (now.measured) at.volatility.add(now.trend);
  at.pending.settle(step_, [&](const DueForecast& due) {
    Output& output = outputs_[due.predictor * horizons_.size() + horizon];
    output.scored = now.measured ? std::optional(due.issued()) : std::nullopt;
    if (!output.scored) return;
    output.evaluator.add(*output.scored, now.trend);
    output.interval.learn(due.made, now.trend, at.volatility);
  });
}

void ModelSet::issue(std::size_t horizon, const Observation& now) {
  AtHorizon& at = horizons_[horizon];
  const Projection& projection = projections_[horizon];
  const NaiveGuesses guesses = online_guesses(now, horizon, mean_so_far_.value(), trend_range_);
  const Range reach = reach_of(projection);
  at.pending.issue(step_ + static_cast<std::int64_t>(at.steps), guesses, [&](std::size_t p) {
    const std::size_t index = p * horizons_.size() + horizon;
    const double value = forecast_range_.clamp(predictors_[p]->forecast(horizon));
    const auto own = predictors_[p]->spread(horizon);
    const auto bounds = outputs_[index].interval.around(
        value, own ? *own : spread_of(guesses, value), projection, reach, at.volatility);
    forecasts_[index] = {value, bounds, outputs_[index].evaluator.score()};
    return PackedForecast(value, bounds, reach);
  });
}

// Part of the trend is settled already, so even samples at an end of their range take it only so
// far.
Range ModelSet::reach_of(const Projection& projection) const {
  if (projection.gain <= 0 || projection.gain > 1) return forecast_range_;
  return {forecast_range_.clamp(projection.at(forecast_range_.lowest)),
          forecast_range_.clamp(projection.at(forecast_range_.highest))};
}

void ModelSet::forget_forecasts() {
  for (const auto& predictor : predictors_) predictor->reset();
  for (Output& output : outputs_) {
    output.evaluator.clear();
    output.interval.reset();
    output.scored.reset();
  }
  for (AtHorizon& at : horizons_) {
    at.pending.clear();
    at.volatility = Volatility(at.steps);
  }
  mean_so_far_ = {};
}

}  // namespace foreload
