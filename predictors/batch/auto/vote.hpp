#pragma once

#include <algorithm>
#include <array>
#include <numeric>
#include <span>

#include "predictors/batch/auto/panel.hpp"

namespace foreload::batch_auto {

/// The mean of the middle fifth of the weighted forecasts. It is as deaf to a stray minority as
/// their median, but moves smoothly with the weights.
inline double vote(std::span<const double> forecasts, std::span<const double> weights) {
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  const double from = 0.4 * total;
  const double to = 0.6 * total;

  // For a dozen forecasts, summing the weight below each is quicker than sorting them.
  std::array<double, Panel::most_experts> below{};
  for (std::size_t j = 0; j < forecasts.size(); ++j) {
    const double forecast = forecasts[j];
    const double weight = weights[j];
    for (std::size_t i = 0; i < j; ++i) below[i] += forecast < forecasts[i] ? weight : 0;
    for (std::size_t i = j + 1; i < forecasts.size(); ++i) {
      below[i] += forecast <= forecasts[i] ? weight : 0;
    }
  }

  // Summing differences keeps the digits of a large, quiet signal.
  double move = 0;
  for (std::size_t i = 0; i < forecasts.size(); ++i) {
    const double say = std::clamp(below[i] + weights[i], from, to) - std::clamp(below[i], from, to);
    move += say * (forecasts[i] - forecasts[0]);
  }
  return forecasts[0] + move / (to - from);
}

}  // namespace foreload::batch_auto
