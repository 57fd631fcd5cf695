#include "core/stats/similarity.hpp"

#include "core/stats/summary.hpp"

namespace foreload {
namespace {

/// Less its mean, and scaled so that its squares sum to 1 unless it never changes.
std::vector<double> direction_of(std::span<const double> x) {
  const double mean = mean_of(x);
  const double length = std::sqrt(variance_of(x) * (static_cast<double>(x.size()) - 1));
  std::vector<double> direction(x.size());
  for (std::size_t t = 0; length > 0 && t < x.size(); ++t) direction[t] = (x[t] - mean) / length;
  return direction;
}

double lagged_product(std::span<const double> a, std::span<const double> b, std::ptrdiff_t lead) {
  if (lead < 0) std::swap(a, b);
  b = b.subspan(static_cast<std::size_t>(std::abs(lead)));
  double sum = 0;
  for (std::size_t t = 0; t < b.size(); ++t) sum += a[t] * b[t];
  return sum;
}

}  // namespace

double correlation(std::span<const double> a, std::span<const double> b) {
  return cross_correlation(a, b, 0);
}

double cross_correlation(std::span<const double> a, std::span<const double> b,
                         std::ptrdiff_t lead) {
  return lagged_product(direction_of(a), direction_of(b), lead);
}

Alignment align(std::span<const double> a, std::span<const double> b, std::size_t reach) {
  constexpr double standard_errors = 3.5;
  const double by_chance = standard_errors / std::sqrt(static_cast<double>(a.size()));
  const std::vector<double> first = direction_of(a);
  const std::vector<double> second = direction_of(b);
  Alignment best{0, lagged_product(first, second, 0)};
  for (std::ptrdiff_t steps = 1; steps <= static_cast<std::ptrdiff_t>(reach); ++steps) {
    for (const std::ptrdiff_t lead : {steps, -steps}) {
      const double found = lagged_product(first, second, lead);
      if (found > std::max(best.correlation, by_chance)) best = {lead, found};
    }
  }
  return best;
}

double warped_distance(std::span<const double> a, std::span<const double> b, std::size_t reach) {
  // Two rows of the table of least sums, with a column before the first.
  std::vector<double> above(b.size() + 1, HUGE_VAL);
  std::vector<double> row = above;
  above[0] = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const std::size_t first = i - std::min(i, reach);
    row[first] = HUGE_VAL;
    for (std::size_t j = first; j < std::min(b.size(), i + reach + 1); ++j)
      row[j + 1] = std::abs(a[i] - b[j]) + std::min({above[j], above[j + 1], row[j]});
    std::swap(above, row);
  }
  return above.back();
}

}  // namespace foreload
