#include "core/stats/local_level.hpp"

#include <algorithm>
#include <cmath>

namespace foreload {

std::vector<double> smooth_local_level(std::span<const double> values, double wander) {
  std::vector<double> levels(values.size(), NAN);
  const auto first = static_cast<std::size_t>(
      std::ranges::find_if(values, [](double value) { return !std::isnan(value); }) -
      values.begin());
  if (first == values.size()) return levels;

  // Forwards: the filter. Variances are in units of the noise's.
  std::vector<double> variances(values.size(), 1);
  levels[first] = values[first];
  for (std::size_t t = first + 1; t < values.size(); ++t) {
    const double prior = variances[t - 1] + wander;
    const double gain = std::isnan(values[t]) ? 0 : prior / (prior + 1);
    levels[t] = levels[t - 1] + (gain > 0 ? gain * (values[t] - levels[t - 1]) : 0);
    variances[t] = (1 - gain) * prior;
  }

  // Backwards: Rauch, Tung and Striebel's correction by what came later.
  for (std::size_t t = values.size() - 1; t-- > first;) {
    levels[t] += variances[t] / (variances[t] + wander) * (levels[t + 1] - levels[t]);
  }
  return levels;
}

}  // namespace foreload
