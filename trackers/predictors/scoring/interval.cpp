#include "trackers/predictors/scoring/interval.hpp"

#include <algorithm>
#include <cmath>

namespace foreload {

struct Interval::Weights {
  double lasting_error;
  double latest_error;
  double spread;
  double visited;
  double doubt;  ///< how much wider the margin is when only one horizon has passed
};

namespace {

// Memories, in steps. They also grow with the horizon.
constexpr double lasting_memory = 2000;
constexpr double latest_memory = 30;
constexpr std::size_t recurrence_steps = 300;

constexpr double volatility_weight = 0.1;

/// On steady noise, the mean root error of one side is about a quarter of the largest.
constexpr double max_lasting_share = 0.35;

/// Neighbouring forecasts hit and miss together, the more so the further ahead they look, so the
/// scale adapts at this rate, per standard deviation of a miss, over the horizon's square root.
constexpr double adaptation_rate = 0.008;

/// Limits on the scale, so that a long run of hits or of misses is soon undone.
constexpr double min_scale = 0.05;
constexpr double max_scale = 30;

/// 1 at the level that the weights are for. Real errors have tails between normal and Laplace.
double initial_scale(double level) {
  return std::pow(std::log(1 - level) / std::log(0.1), 0.8);
}

/// The factor on the scale after a miss (1) or a hit (0).
double adaptation(double level, std::size_t steps, double missed) {
  const double share = (1 - level) / 2;
  return std::exp(adaptation_rate * (missed - share) /
                  std::sqrt(share * (1 - share) * static_cast<double>(steps)));
}

}  // namespace

Interval::Interval(double level, std::size_t steps)
    : level_(level),
      steps_(steps),
      lasting_share_(std::pow(30 / static_cast<double>(steps), 0.2)),
      after_miss_(adaptation(level, steps, 1)),
      after_hit_(adaptation(level, steps, 0)),
      below_{initial_scale(level),
             FadingMean::with_memory(lasting_memory + static_cast<double>(steps))},
      above_(below_),
      latest_error_(FadingMean::with_memory(latest_memory + static_cast<double>(steps) / 2)),
      root_errors_(recurrence_steps + steps / 2) {}

void Interval::learn(const PackedForecast& due, double outcome, const Volatility& trend) {
  const double forecast = due.value();
  const double root = std::sqrt(std::abs(outcome - forecast));
  latest_error_.add(std::abs(outcome - forecast));
  root_errors_.add(root);
  above_.root_error.add(outcome > forecast ? root : 0);
  below_.root_error.add(outcome > forecast ? 0 : root);
  const double largest_root =
      std::min(root_errors_.range().highest, std::sqrt(trend.max_plausible_error()));
  for (Side* const side : {&below_, &above_})
    side->root_error.cap(max_lasting_share * largest_root);
  latest_error_.cap(largest_root * largest_root);
  const auto bounds = due.bounds();
  if (!bounds) return;

  // A bound with no margin, or at the end of the trend's reach, owes nothing to its scale.
  const bool missed = !bounds->cover(outcome);
  if (due.lower_is_free()) calibrate(below_, missed && outcome < forecast);
  if (due.upper_is_free()) calibrate(above_, missed && outcome > forecast);
}

void Interval::calibrate(Side& side, bool missed) const {
  side.scale = std::clamp(side.scale * (missed ? after_miss_ : after_hit_), min_scale, max_scale);
}

std::optional<Bounds> Interval::around(double forecast, Spread spread, const Projection& projection,
                                       Range reach, const Volatility& trend) const {
  // Load leaps up without warning, and comes down to where it has been.
  static constexpr Weights downwards{
      .lasting_error = 0.08, .latest_error = 0.63, .spread = 0.46, .visited = 0.26, .doubt = 0.3};
  static constexpr Weights upwards{
      .lasting_error = 0.64, .latest_error = 0.57, .spread = 0.92, .visited = 0.05, .doubt = 1};
  if (latest_error_.count() == 0) return std::nullopt;

  const auto [lowest, highest] = trend.visited();
  const double lower =
      forecast - margin(below_, downwards, spread.below, forecast - projection.at(lowest), trend);
  const double upper =
      forecast + margin(above_, upwards, spread.above, projection.at(highest) - forecast, trend);
  return Bounds{std::min(forecast, std::max(lower, reach.lowest)),
                std::max(forecast, std::min(upper, reach.highest))};
}

double Interval::margin(const Side& side, const Weights& weights, double spread, double visited,
                        const Volatility& trend) const {
  const double root = weights.lasting_error * lasting_share_ * side.root_error.mean() +
                      weights.latest_error * std::sqrt(latest_error_.mean()) +
                      weights.spread * std::sqrt(std::min(spread, trend.max_plausible_error())) +
                      weights.visited * std::sqrt(std::max(visited, 0.0)) +
                      volatility_weight * std::sqrt(trend.random_walk());
  const double doubt = weights.doubt * trend.horizon_share();
  return std::max(side.scale * (1 + doubt) * root * root, trend.surge_margin());
}

}  // namespace foreload
