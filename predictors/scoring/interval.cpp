#include "predictors/scoring/interval.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

namespace foreload {
namespace {

/// Steps over which unrest is measured.
constexpr double unrest_memory = 15;

/// Typical error and usual unrest are remembered for this many steps more than the horizon.
constexpr double usual_memory = 400;

/// Neighbouring forecasts hit and miss together, the more so the further ahead they look, so the
/// stretch adapts at this rate, per standard deviation of a hit, over the horizon's square root.
constexpr double adaptation_rate = 0.015;

/// Unrest beyond this many times the usual is a surge, of which past errors say nothing.
constexpr double surge_factor = 3;

/// Limits on the stretch, so that a long run of hits or of misses is soon undone.
constexpr double least_stretch = 0.1;
constexpr double most_stretch = 30;

/// The stretch that is right for Laplace errors, whose tails are about as heavy as real ones.
double first_stretch(double level) {
  return -std::log(1 - level) * 4 / std::numbers::pi;
}

}  // namespace

Interval::Interval(double level, std::size_t steps)
    : level_(level),
      steps_(steps),
      rate_(adaptation_rate / std::sqrt(level * (1 - level) * static_cast<double>(steps))),
      stretch_(first_stretch(level)),
      root_error_(FadingMean::with_memory(usual_memory + static_cast<double>(steps))),
      unrest_(FadingMean::with_memory(unrest_memory)),
      usual_unrest_(FadingMean::with_memory(usual_memory + static_cast<double>(steps))) {}

void Interval::observe(double trend) {
  if (last_trend_) {
    unrest_.add(std::abs(trend - *last_trend_));
    usual_unrest_.add(unrest_.mean());
  }
  last_trend_ = trend;
}

void Interval::learn(double error, std::optional<double> issued_margin) {
  root_error_.add(std::sqrt(std::abs(error)));

  // No stretch could have changed a margin of 0, so a constant signal must not wind it down.
  if (!issued_margin || *issued_margin == 0) return;
  const double hit = std::abs(error) <= *issued_margin ? 1 : 0;
  stretch_ = std::clamp(stretch_ * std::exp(rate_ * (level_ - hit)), least_stretch, most_stretch);
}

std::optional<double> Interval::margin() const {
  if (root_error_.count() == 0) return std::nullopt;
  const double typical_error = root_error_.mean() * root_error_.mean();
  const double unrest = usual_unrest_.mean() > 0 ? unrest_.mean() / usual_unrest_.mean() : 1;
  const double surge = unrest_.mean() - surge_factor * usual_unrest_.mean();
  return std::max(stretch_ * typical_error * (1 + unrest) / 2,
                  surge * std::sqrt(static_cast<double>(steps_)));
}

}  // namespace foreload
