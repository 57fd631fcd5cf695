#include "predictors/scoring/interval.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace foreload {
namespace {

/// Steps over which volatility is measured.
constexpr double volatility_memory = 15;

/// Typical error and usual volatility are remembered for this many steps more than the horizon.
constexpr double usual_memory = 400;

/// Neighbouring forecasts hit and miss together, the more so the further ahead they look, so the
/// scale adapts at this rate, per standard deviation of a hit, over the horizon's square root.
constexpr double adaptation_rate = 0.015;

/// Volatility beyond this many times the usual is a surge, of which past errors say nothing.
constexpr double surge_factor = 3;

/// Limits on the scale, so that a long run of hits or of misses is soon undone.
constexpr double min_scale = 0.1;
constexpr double max_scale = 30;

/// The scale that is right for Laplace errors, whose tails are about as heavy as real ones.
double initial_scale(double level) {
  return -std::log(1 - level) * 4 / std::numbers::pi;
}

}  // namespace

Interval::Interval(double level, std::size_t steps)
    : level_(level),
      steps_(steps),
      rate_(adaptation_rate / std::sqrt(level * (1 - level) * static_cast<double>(steps))),
      margin_scale_(initial_scale(level)),
      root_error_(FadingMean::with_memory(usual_memory + static_cast<double>(steps))),
      volatility_(FadingMean::with_memory(volatility_memory)),
      usual_volatility_(FadingMean::with_memory(usual_memory + static_cast<double>(steps))) {}

void Interval::observe(double trend) {
  if (last_trend_) {
    volatility_.add(std::abs(trend - *last_trend_));
    usual_volatility_.add(volatility_.mean());
  }
  last_trend_ = trend;
}

void Interval::learn(double forecast, const std::optional<Bounds>& bounds, double outcome) {
  root_error_.add(std::sqrt(std::abs(outcome - forecast)));

  // No scale could have changed a margin of 0, so a constant signal must not wind it down.
  if (!bounds || bounds->lower == bounds->upper) return;
  const double hit = bounds->cover(outcome) ? 1 : 0;
  margin_scale_ =
      std::clamp(margin_scale_ * std::exp(rate_ * (level_ - hit)), min_scale, max_scale);
}

std::optional<Bounds> Interval::around(double forecast, Range range) const {
  if (root_error_.count() == 0) return std::nullopt;
  const double typical_error = root_error_.mean() * root_error_.mean();
  const double volatility =
      usual_volatility_.mean() > 0 ? volatility_.mean() / usual_volatility_.mean() : 1;
  const double surge = volatility_.mean() - surge_factor * usual_volatility_.mean();
  const double margin = std::max(margin_scale_ * typical_error * (1 + volatility) / 2,
                                 surge * std::sqrt(static_cast<double>(steps_)));
  return Bounds{range.clamp(forecast - margin), range.clamp(forecast + margin)};
}

}  // namespace foreload
