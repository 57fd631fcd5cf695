#include "core/stats/autocorrelation.hpp"

#include <algorithm>
#include <bit>
#include <numeric>

#include "core/stats/fourier.hpp"
#include "core/stats/summary.hpp"

namespace foreload {

std::vector<double> autocorrelation(std::span<const double> values) {
  // By way of the power spectrum, padded so that the series does not wrap round onto itself.
  const double mean = mean_of(values);
  std::vector<double> sums(std::bit_ceil(2 * values.size() + 2));
  std::ranges::transform(values, sums.begin(),
                         [&](double value) { return std::isnan(value) ? 0 : value - mean; });
  sums = cosine_transform(power_spectrum(sums));

  const double total = sums.front();
  sums.resize(total > 0 ? values.size() : 0);
  for (double& sum : sums) sum /= total;
  return sums;
}

// Each is the last coefficient of the autoregression of that order, by Durbin's recursion.
std::vector<double> partial_autocorrelation(std::span<const double> correlations,
                                            std::size_t lags) {
  std::vector<double> partial;
  std::vector<double> ar;
  double unexplained = 1;
  for (std::size_t lag = 1; lag <= lags && lag < correlations.size() && unexplained > 0; ++lag) {
    double newest = correlations[lag];
    for (std::size_t i = 1; i < lag; ++i) newest -= ar[i - 1] * correlations[lag - i];
    newest /= unexplained;
    const std::vector<double> lower = ar;
    for (std::size_t i = 1; i < lag; ++i) ar[i - 1] -= newest * lower[lag - 1 - i];
    ar.push_back(newest);
    partial.push_back(newest);
    unexplained *= 1 - newest * newest;
  }
  return partial;
}

// A trend or a slow wander lifts all nearby lags alike. So a lag counts by how far it stands above
// the cycle around it, and only as far as twice that lag does the same.
std::optional<std::size_t> find_period(std::span<const double> correlations) {
  constexpr std::size_t min_cycles = 4;
  constexpr double min_prominence = 0.15;
  constexpr double standard_errors = 4;
  /// A period's multiples stand out as much as it does, give or take this share.
  constexpr double near_best = 0.8;

  std::vector<double> running(correlations.size() + 1);
  std::inclusive_scan(correlations.begin(), correlations.end(), running.begin() + 1);
  const auto prominence = [&](std::size_t lag, std::size_t period) {
    const std::size_t first = lag - (period - 1) / 2;
    return correlations[lag] -
           (running[first + period] - running[first]) / static_cast<double>(period);
  };

  std::vector<double> strengths(correlations.size() / min_cycles + 1);
  for (std::size_t lag = 2; lag < strengths.size(); ++lag) {
    if (correlations[lag] < std::max(correlations[lag - 1], correlations[lag + 1])) continue;
    // Twice a period that is not a whole number of steps can fall a step to either side.
    const double again = std::max(
        {prominence(2 * lag - 1, lag), prominence(2 * lag, lag), prominence(2 * lag + 1, lag)});
    strengths[lag] = std::min({correlations[lag], prominence(lag, lag), again});
  }

  const double best = std::ranges::max(strengths);
  const double by_chance = standard_errors / std::sqrt(static_cast<double>(correlations.size()));
  if (best < std::max(min_prominence, by_chance)) return std::nullopt;

  // The first peak that is near the best may be a ripple on the way up to its own summit.
  const auto first =
      std::ranges::find_if(strengths, [&](double s) { return s >= near_best * best; });
  const auto reach = std::min((first - strengths.begin()) / 2, strengths.end() - first);
  return static_cast<std::size_t>(std::max_element(first, first + reach) - strengths.begin());
}

}  // namespace foreload
