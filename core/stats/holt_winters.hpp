#pragma once

#include <span>
#include <vector>

#include "core/stats/holt_trend.hpp"

namespace foreload {

/// Exponential smoothing of a level, a slope and a season, at the three rates that give the least
/// squared one-step error; as R's `HoltWinters`.
class HoltWinters {
 public:
  enum class Kind { additive, multiplicative };

  /// `x` has no NaN and spans at least two periods. It is above 0 if the season multiplies.
  HoltWinters(std::span<const double> x, std::size_t period, Kind kind);

  /// Of the level, the slope and the season: alpha, beta and gamma.
  [[nodiscard]] const std::vector<double>& rates() const { return rates_; }

  [[nodiscard]] std::vector<double> forecast(std::size_t steps) const;

  /// By the additive model's formula, for either kind.
  [[nodiscard]] std::vector<double> standard_errors(std::size_t steps) const;

 private:
  struct State {
    HoltTrend trend;
    std::vector<double> season;  ///< by step, modulo the period
  };

  [[nodiscard]] double with(double level, double season) const {
    return kind_ == Kind::additive ? level + season : level * season;
  }
  [[nodiscard]] double without(double value, double part) const {
    return kind_ == Kind::additive ? value - part : value / part;
  }

  [[nodiscard]] State first_state(std::span<const double> x, std::size_t period) const;

  /// Carries the state through `x`, and returns the one-step errors.
  std::vector<double> smooth(State& state, std::span<const double> x,
                             std::span<const double> rates) const;

  Kind kind_;
  std::size_t known_;
  std::vector<double> rates_{0.3, 0.1, 0.1};
  State state_;
  double variance_ = 0;
};

}  // namespace foreload
