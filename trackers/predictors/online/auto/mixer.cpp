#include "trackers/predictors/online/auto/mixer.hpp"

#include <algorithm>
#include <cmath>

namespace foreload {
namespace {

/// The experts' errors are remembered for this many steps, plus so many horizons.
constexpr double experts_memory = 60;
constexpr double experts_horizons = 4;

/// The fall back to `hold` has to be quicker: this many steps, plus a tenth of the horizon.
constexpr double own_memory = 70;

/// `doubt` is 1 when this many horizons have been scored.
constexpr double doubtful_horizons = 3;

/// `fresh_doubt` is 1 at this horizon.
constexpr double fresh_doubt_steps = 22;

/// Load mostly returns to where it has been, so those that say so start ahead.
constexpr PerExpert priors = [] {
  PerExpert prior{};
  prior[expert::hold] = prior[expert::last_sample] = prior[expert::drift] = 1;
  prior[expert::fast_mean] = 2;
  prior[expert::slow_mean] = prior[expert::overall_mean] = prior[expert::short_median] = 4;
  prior[expert::cycle] = 6;
  prior[expert::long_median] = 8;
  return prior;
}();

double square(double x) {
  return x * x;
}

/// The share of its distance from `hold` that the mean keeps: half, when it is 19% worse.
double trust(double hold_error, double own_error) {
  return own_error > hold_error ? square(square(hold_error / own_error)) : 1;
}

/// Each error over that of `hold`, plus a constant. Where `hold` has had none, all are alike.
PerExpert relative(const PerExpert& errors, double plus) {
  const double scale = errors[expert::hold] > 0 ? 1 / errors[expert::hold] : 0;
  PerExpert ratios{};
  for (std::size_t i = 0; i < expert::count; ++i) ratios[i] = scale * errors[i] + plus;
  return ratios;
}

/// The cost of the best over that of each.
PerExpert merits(const PerExpert& errors, const PerExpert& fresh) {
  PerExpert costs{};
  for (std::size_t i = 0; i < expert::count; ++i) costs[i] = errors[i] * fresh[i];
  const double best_cost = std::ranges::min(costs);
  for (double& cost : costs) cost = best_cost / cost;
  return costs;
}

/// The weighted mean, less `hold`. Summing differences keeps the digits of a large, quiet signal.
/// An expert that costs 9% more than another has half its weight.
double mean_move(const PerExpert& forecasts, const PerExpert& merit) {
  double total_move = 0;
  double total_weight = 0;
  for (std::size_t i = 0; i < expert::count; ++i) {
    const double weight = priors[i] * square(square(square(merit[i])));
    total_move += weight * (forecasts[i] - forecasts[expert::hold]);
    total_weight += weight;
  }
  return total_move / total_weight;
}

/// The weights are more even here, since bounds must allow for an expert that is seldom right.
Spread spread_around(double forecast, const PerExpert& forecasts, const PerExpert& merit) {
  Spread total;
  double total_weight = 0;
  for (std::size_t i = 0; i < expert::count; ++i) {
    const double weight = square(square(merit[i]));
    total.add(forecasts[i] - forecast, weight);
    total_weight += weight;
  }
  return {total.below / total_weight, total.above / total_weight};
}

}  // namespace

Mixer::Mixer(std::size_t steps)
    : steps_(steps),
      fresh_doubt_(std::cbrt(square(static_cast<double>(steps) / fresh_doubt_steps))),
      experts_record_(steps, experts_memory + experts_horizons * static_cast<double>(steps)),
      own_record_(steps, own_memory + static_cast<double>(steps) / 10) {}

void Mixer::learn(const Observation& now, const PerExpert& forecasts,
                  const PerExpert& fresh_errors) {
  experts_record_.advance(now.trend, now.measured, forecasts);
  const double doubt = doubtful_horizons * static_cast<double>(steps_) /
                       static_cast<double>(experts_record_.steps_scored() + 1);
  const PerExpert merit =
      merits(relative(experts_record_.errors(), doubt), relative(fresh_errors, fresh_doubt_));
  const double move = mean_move(forecasts, merit);

  own_record_.advance(now.trend, now.measured, {now.trend, now.trend + move});
  const auto [hold_error, own_error] = own_record_.errors();
  forecast_ = now.trend + trust(hold_error, own_error) * move;
  spread_ = spread_around(forecast_, forecasts, merit);
}

void Mixer::reset() {
  experts_record_.reset();
  own_record_.reset();
}

}  // namespace foreload
