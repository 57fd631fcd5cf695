#include "core/stats/holt_winters.hpp"

#include <numeric>

#include "core/stats/least_squares.hpp"
#include "core/stats/summary.hpp"

namespace foreload {

HoltWinters::HoltWinters(std::span<const double> x, std::size_t period, Kind kind)
    : kind_(kind), known_(x.size()), state_(first_state(x, period)) {
  const auto errors = [&](std::span<const double> rates) {
    State state = state_;
    return smooth(state, x, rates);
  };
  rates_ = minimise_squares(errors, rates_, {0, 1});
  variance_ = variance_of(smooth(state_, x, rates_));
}

// From the first two periods: a centred mean over one period gives the line, and what it leaves
// gives the season.
HoltWinters::State HoltWinters::first_state(std::span<const double> x, std::size_t period) const {
  const std::size_t half = period / 2;
  const auto length = static_cast<double>(period);
  std::vector<double> trend;
  std::vector<Mean> season(period);
  double sum = std::reduce(x.begin(), x.begin() + static_cast<std::ptrdiff_t>(2 * half));
  for (std::size_t t = half; t + half < 2 * period; ++t) {
    sum += x[t + half];
    trend.push_back((period % 2 == 0 ? sum - (x[t - half] + x[t + half]) / 2 : sum) / length);
    season[t % period].add(without(x[t], trend.back()));
    sum -= x[t - half];
  }

  std::vector<double> steps(trend.size());
  std::iota(steps.begin(), steps.end(), 1.0);
  const LinearFit line = fit_linear({std::vector<double>(trend.size(), 1), steps}, trend);
  State state{{line.coefficients[0], line.coefficients[1]}, std::vector<double>(period)};
  std::ranges::transform(season, state.season.begin(), &Mean::value);
  const double centre = mean_of(state.season);
  for (double& part : state.season) part = without(part, centre);
  return state;
}

std::vector<double> HoltWinters::smooth(State& state, std::span<const double> x,
                                        std::span<const double> rates) const {
  const std::size_t period = state.season.size();
  std::vector<double> errors(x.size() - period);
  for (std::size_t t = period; t < x.size(); ++t) {
    double& season = state.season[t % period];
    const double expected = state.trend.forecast();
    errors[t - period] = x[t] - with(expected, season);
    state.trend.correct(without(x[t], season) - expected, rates[0], rates[0] * rates[1]);
    season += rates[2] * (without(x[t], state.trend.level) - season);
  }
  return errors;
}

std::vector<double> HoltWinters::forecast(std::size_t steps) const {
  std::vector<double> values(steps);
  for (std::size_t step = 0; step < steps; ++step) {
    values[step] = with(state_.trend.forecast(static_cast<double>(step + 1)),
                        state_.season[(known_ + step) % state_.season.size()]);
  }
  return values;
}

std::vector<double> HoltWinters::standard_errors(std::size_t steps) const {
  std::vector<double> errors(steps);
  double squares = 1;
  for (std::size_t step = 1; step <= steps; ++step) {
    errors[step - 1] = std::sqrt(variance_ * squares);
    const double echo = rates_[0] * (1 + static_cast<double>(step) * rates_[1]) +
                        (step % state_.season.size() == 0 ? rates_[2] * (1 - rates_[0]) : 0);
    squares += echo * echo;
  }
  return errors;
}

}  // namespace foreload
