#include "predictors/batch/auto/medians.hpp"

#include "predictors/batch/auto/calendar.hpp"

namespace foreload::batch_auto {
namespace {

/// A seasonal median looks this many cycles further back for values to stand in for gaps.
constexpr std::size_t spare_cycles = 7;

double median_of_sorted(std::span<const double> sorted) {
  if (sorted.empty()) return NAN;
  return (sorted[(sorted.size() - 1) / 2] + sorted[sorted.size() / 2]) / 2;
}

/// Inserts without a branch on the data, which for a handful of values beats any search.
void insert_sorted(std::vector<double>& sorted, double value) {
  for (double& held : sorted) {
    const double larger = std::max(held, value);
    held = std::min(held, value);
    value = larger;
  }
  sorted.push_back(value);
}

}  // namespace

double median_in_place(std::span<double> values) {
  const auto end =
      std::partition(values.begin(), values.end(), [](double value) { return !std::isnan(value); });
  const auto count = end - values.begin();
  if (count == 0) return NAN;
  const auto middle = values.begin() + count / 2;
  std::nth_element(values.begin(), middle, end);
  return count % 2 == 1 ? *middle : (*middle + *std::max_element(values.begin(), middle)) / 2;
}

Means running_median(std::span<const double> means, std::size_t width) {
  width = std::min(width, means.size());
  Means medians;
  medians.reserve(means.size());
  std::vector<double> window;
  for (std::size_t t = 0; t < means.size(); ++t) {
    if (t >= width && !std::isnan(means[t - width])) {
      window.erase(std::ranges::lower_bound(window, means[t - width]));
    }
    if (!std::isnan(means[t])) window.insert(std::ranges::upper_bound(window, means[t]), means[t]);
    if (t + 1 >= width) medians.resize(t + 1 - width / 2, median_of_sorted(window));
  }
  medians.resize(means.size(), median_of_sorted(window));
  return medians;
}

Means seasonal_median(std::span<const double> means, double period, std::size_t cycles) {
  std::vector<std::size_t> lags(cycles + spare_cycles);
  for (std::size_t i = 0; i < lags.size(); ++i) {
    lags[i] = nearest_count(static_cast<double>(i + 1) * period);
  }

  Means medians(means.size() + static_cast<std::size_t>(std::ceil(period)));
  std::vector<double> values;
  for (std::size_t t = 0; t < medians.size(); ++t) {
    values.clear();
    for (const std::size_t lag : lags) {
      if (lag > t || values.size() == cycles) break;
      const std::size_t then = t - lag;
      if (then < means.size() && !std::isnan(means[then])) insert_sorted(values, means[then]);
    }
    medians[t] = median_of_sorted(values);
  }
  return medians;
}

}  // namespace foreload::batch_auto
