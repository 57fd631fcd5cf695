#include "predictors/model_set.hpp"

#include <cassert>

#include "predictors/online/registry.hpp"
#include "trackers/registry.hpp"

namespace foreload {
namespace {

/// Forecasts less than a horizon apart share most of their error, so a score spans many horizons.
std::size_t score_memory(std::size_t horizon_steps) {
  return std::max(Evaluator::default_memory, 10 * horizon_steps);
}

/// For a predictor that has none of its own. Its errors say most of this already, so it is slight.
/// The mean so far is left out, since it never forgets a burst.
Spread spread_of(const NaiveGuesses& guesses, double forecast) {
  Spread spread;
  for (const double guess : std::span(guesses).first<2>()) spread.add(guess - forecast, 1.0 / 16);
  return spread;
}

}  // namespace

ModelSet::ModelSet(const Models& models, std::optional<Range> range)
    : horizons_(models.horizons),
      trend_range_(range.value_or(Range{})),
      forecast_range_(range.value_or(Range{.lowest = 0})),
      guesses_(horizons_.begin(), horizons_.end()),
      trends_(models.trackers.size()),
      projections_(horizons_.size()),
      present_(horizons_.size()),
      forecasts_(models.predictors.size() * horizons_.size()) {
  assert(!models.trackers.empty());
  for (const auto& spec : models.trackers) trackers_.push_back(trackers().make(spec));
  outputs_.reserve(forecasts_.size());
  for (const auto& spec : models.predictors) {
    predictors_.push_back(online_predictors().make(spec, horizons_));
    for (const std::size_t steps : horizons_) {
      outputs_.push_back({DelayLine<PendingForecast>(steps), Evaluator(score_memory(steps)),
                          Interval(models.level, steps)});
    }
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
  for (std::size_t horizon = 0; horizon < horizons_.size(); ++horizon) {
    projections_[horizon] = trackers_.front()->project(horizons_[horizon]);
  }
  const Observation now{sample, trend, measured, projections_};
  for (std::size_t horizon = 0; horizon < horizons_.size(); ++horizon) {
    present_[horizon] = {online_guesses(now, horizon, mean_so_far_.value(), trend_range_),
                         reach_of(projections_[horizon])};
  }
  std::size_t index = 0;
  for (const auto& predictor : predictors_) {
    predictor->learn(now);
    for (std::size_t horizon = 0; horizon < horizons_.size(); ++horizon, ++index) {
      Output& output = outputs_[index];
      score(output, guesses_[horizon], now);
      const auto& [guesses, reach] = present_[horizon];
      const double value = forecast_range_.clamp(predictor->forecast(horizon));
      const auto own = predictor->spread(horizon);
      const Spread spread = own ? *own : spread_of(guesses, value);
      const auto bounds = output.interval.around(value, spread, projections_[horizon], reach);
      output.pending.push({value, bounds, reach});
      forecasts_[index] = {value, bounds, output.evaluator.score()};
    }
  }
  for (std::size_t horizon = 0; horizon < horizons_.size(); ++horizon)
    guesses_[horizon].push(present_[horizon].guesses);
}

// Part of the trend is settled already, so even samples at an end of their range take it only so
// far.
Range ModelSet::reach_of(const Projection& projection) const {
  if (projection.gain <= 0 || projection.gain > 1) return forecast_range_;
  return {forecast_range_.clamp(projection.at(forecast_range_.lowest)),
          forecast_range_.clamp(projection.at(forecast_range_.highest))};
}

void ModelSet::score(Output& output, const DelayLine<NaiveGuesses>& guesses,
                     const Observation& now) {
  output.scored.reset();
  if (!now.measured) return;
  output.interval.observe(now.trend);
  if (!guesses.full()) return;
  const PendingForecast& due = output.pending.oldest();
  output.scored = IssuedForecast{due.value(), due.bounds(), guesses.oldest()};
  output.evaluator.add(*output.scored, now.trend);
  output.interval.learn(due, now.trend);
}

void ModelSet::forget_forecasts() {
  for (const auto& predictor : predictors_) predictor->reset();
  for (Output& output : outputs_) {
    output.pending.clear();
    output.evaluator.clear();
    output.interval.reset();
    output.scored.reset();
  }
  for (auto& guesses : guesses_) guesses.clear();
  mean_so_far_ = {};
}

}  // namespace foreload
