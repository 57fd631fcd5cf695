#include "core/stats/season.hpp"

#include <numeric>

#include "core/stats/distributions.hpp"
#include "core/stats/fourier.hpp"
#include "core/stats/least_squares.hpp"
#include "core/stats/similarity.hpp"
#include "core/stats/summary.hpp"

namespace foreload {
namespace {

constexpr std::size_t min_season_values = 12;
constexpr std::size_t min_cycles = 3;
constexpr std::size_t peaks_tried = 3;

/// The numbers of cycles at which the power is highest, among those where it is a local peak.
std::vector<std::size_t> highest_peaks(const std::vector<double>& power) {
  std::vector<std::size_t> peaks;
  for (std::size_t i = min_cycles - 1; i < power.size(); ++i) {
    if (power[i] > power[i - 1] && (i + 1 == power.size() || power[i] >= power[i + 1]))
      peaks.push_back(i + 1);
  }
  std::ranges::sort(peaks, std::greater(), [&](std::size_t cycles) { return power[cycles - 1]; });
  peaks.resize(std::min(peaks.size(), peaks_tried));
  return peaks;
}

/// Along a line, every value foretells every other.
std::vector<double> without_line(std::span<const double> x) {
  std::vector<double> steps(x.size());
  std::iota(steps.begin(), steps.end(), -static_cast<double>(x.size()) / 2);
  LinearFit line = fit_linear({std::vector<double>(x.size(), 1), steps}, x);
  constexpr double rounding = 1e-20;
  return line.squares > rounding * sum_of_squares(x) ? std::move(line.residuals)
                                                     : std::vector<double>(x.size());
}

}  // namespace

std::vector<double> periodogram(std::span<const double> x) {
  if (x.size() < min_season_values) return {};
  const double mean = mean_of(x);
  std::vector<double> centred(x.size());
  std::ranges::transform(x, centred.begin(), [&](double value) { return value - mean; });
  std::vector<double> power = power_spectrum(centred);
  power.erase(power.begin());
  power.resize((x.size() - 1) / 2);
  for (double& each : power) each /= static_cast<double>(x.size());
  return power;
}

// Under white noise, the cumulative shares of the power are like sorted uniform numbers.
TestResult bartlett_test(std::span<const double> x) {
  std::vector<double> sums = periodogram(x);
  std::inclusive_scan(sums.begin(), sums.end(), sums.begin());
  if (sums.empty() || sums.back() == 0) return {};
  const auto n = static_cast<double>(sums.size() - 1);
  double furthest = 0;
  for (std::size_t i = 0; i + 1 < sums.size(); ++i) {
    const double above = sums[i] / sums.back() - static_cast<double>(i) / n;
    furthest = std::max({furthest, above, 1 / n - above});
  }
  return {furthest, kolmogorov_tail(std::sqrt(n) * furthest)};
}

double season_strength(std::span<const double> x, std::size_t length) {
  const double r = correlation(x.subspan(length), x.first(x.size() - length));
  return r > 0 ? r * r : 0;
}

// A peak gives the length only to within half a cycle in the whole series. A lag counts by how far
// it stands above half of itself, or any slow wander would pass for a strong, short season.
std::optional<Season> find_season(std::span<const double> series) {
  if (series.size() < min_season_values) return std::nullopt;
  const std::vector<double> x = without_line(series);
  constexpr std::size_t max_tries = 200;
  const std::vector<std::size_t> peaks = highest_peaks(periodogram(x));
  std::optional<Season> best;
  double best_merit = 0;
  for (const std::size_t cycles : peaks) {
    const std::size_t shortest = std::max<std::size_t>(2, 2 * x.size() / (2 * cycles + 1));
    const std::size_t longest = 2 * x.size() / (2 * cycles - 1) + 1;
    Season season;
    for (std::size_t length = shortest; length <= longest;
         length += 1 + (longest - shortest) / max_tries) {
      const double strength = season_strength(x, length);
      if (strength > season.strength) season = {length, strength};
    }
    if (season.length == 0) continue;
    const double merit = season.strength - season_strength(x, season.length / 2);
    if (merit <= best_merit) continue;
    best_merit = merit;
    best = season;
  }
  return best;
}

}  // namespace foreload
