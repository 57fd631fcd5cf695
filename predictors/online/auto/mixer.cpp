#include "predictors/online/auto/mixer.hpp"

#include <algorithm>

namespace foreload {
namespace {

/// The experts' errors are remembered for this many steps, plus the horizon.
constexpr double experts_memory = 100;

/// The fall back to `hold` has to be quicker: this many steps, plus a quarter of the horizon.
constexpr double own_memory = 20;

double square(double x) {
  return x * x;
}

/// An expert that costs 9% more than the best has half its weight.
double weight(double cost, double best_cost) {
  return square(square(square(best_cost / cost)));
}

/// The share of its distance from `hold` that the mean keeps: half, when it is 19% worse.
double trust(double hold_error, double own_error) {
  return own_error > hold_error ? square(square(hold_error / own_error)) : 1;
}

/// The weighted mean, less `hold`. Summing differences keeps the digits of a large, quiet signal.
double mean_move(const PerExpert& forecasts, const PerExpert& errors, const PerExpert& fresh) {
  PerExpert costs{};
  for (std::size_t i = 0; i < expert::count; ++i) {
    costs[i] = errors[i] * (fresh[i] + fresh[expert::hold]);
  }

  // A flawless expert takes all. Before anything is scored they all are, and `hold` comes first.
  const auto best = static_cast<std::size_t>(std::ranges::min_element(costs) - costs.begin());
  if (costs[best] == 0) return forecasts[best] - forecasts[expert::hold];

  double total_move = 0;
  double total_weight = 0;
  for (std::size_t i = 0; i < expert::count; ++i) {
    const double share = weight(costs[i], costs[best]);
    total_move += share * (forecasts[i] - forecasts[expert::hold]);
    total_weight += share;
  }
  return total_move / total_weight;
}

}  // namespace

Mixer::Mixer(std::size_t steps)
    : steps_(steps),
      experts_record_(steps, experts_memory + static_cast<double>(steps)),
      own_record_(steps, own_memory + static_cast<double>(steps) / 4) {}

void Mixer::learn(const Observation& now, const PerExpert& forecasts,
                  const PerExpert& fresh_errors) {
  experts_record_.advance(now.trend, now.measured, forecasts);
  const double move = mean_move(forecasts, experts_record_.errors(), fresh_errors);

  own_record_.advance(now.trend, now.measured, {now.trend, now.trend + move});
  const auto [hold_error, own_error] = own_record_.errors();
  forecast_ = now.trend + trust(hold_error, own_error) * move;
}

void Mixer::reset() {
  experts_record_.reset();
  own_record_.reset();
  forecast_ = 0;
}

}  // namespace foreload
