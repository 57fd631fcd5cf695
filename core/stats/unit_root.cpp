#include "core/stats/unit_root.hpp"

#include <array>
#include <numeric>

#include "core/stats/least_squares.hpp"
#include "core/stats/summary.hpp"

namespace foreload {
namespace {

using Values = std::vector<double>;

constexpr std::size_t min_values = 12;

/// `xs` rise. It is level beyond their ends.
double interpolate(std::span<const double> xs, std::span<const double> ys, double x) {
  if (std::isnan(x)) return NAN;
  const auto next = static_cast<std::size_t>(std::ranges::upper_bound(xs, x) - xs.begin());
  if (next == 0 || next == xs.size()) return next == 0 ? ys.front() : ys.back();
  return std::lerp(ys[next - 1], ys[next], (x - xs[next - 1]) / (xs[next] - xs[next - 1]));
}

/// From Fuller's table for a regression with a constant and a trend.
TestResult with_fullers_p(double statistic, double n) {
  constexpr std::array<double, 6> sizes{25, 50, 100, 250, 500, 100'000};
  constexpr std::array<double, 8> chances{0.01, 0.025, 0.05, 0.1, 0.9, 0.95, 0.975, 0.99};
  constexpr std::array<std::array<double, 6>, 8> table{{
      {-4.38, -4.15, -4.04, -3.99, -3.98, -3.96},
      {-3.95, -3.80, -3.73, -3.69, -3.68, -3.66},
      {-3.60, -3.50, -3.45, -3.43, -3.42, -3.41},
      {-3.24, -3.18, -3.15, -3.13, -3.13, -3.12},
      {-1.14, -1.19, -1.22, -1.23, -1.24, -1.25},
      {-0.80, -0.87, -0.90, -0.92, -0.93, -0.94},
      {-0.50, -0.58, -0.62, -0.64, -0.65, -0.66},
      {-0.15, -0.24, -0.28, -0.31, -0.32, -0.33},
  }};
  std::array<double, 8> critical{};
  std::ranges::transform(table, critical.begin(),
                         [&](const auto& row) { return interpolate(sizes, row, n); });
  return {statistic, interpolate(critical, chances, statistic)};
}

/// With mean 0 and variance 1; empty if it is too short or never changes.
Values standardised(std::span<const double> x) {
  const double mean = mean_of(x);
  const double deviation = std::sqrt(variance_of(x));
  Values scaled(x.size() >= min_values && deviation > 0 ? x.size() : 0);
  for (std::size_t t = 0; t < scaled.size(); ++t) scaled[t] = (x[t] - mean) / deviation;
  return scaled;
}

/// Whether anything but rounding is left to test.
bool leaves_noise(const LinearFit& fit) {
  return fit.squares > 1e-18 * static_cast<double>(fit.residuals.size());
}

/// Each change, regressed on the level before it, which is the first term, and on earlier changes.
LinearFit regress_changes(const Values& x, std::size_t lags, bool with_line) {
  Terms terms(1 + lags + (with_line ? 2 : 0));
  Values changes;
  for (std::size_t t = lags + 1; t < x.size(); ++t) {
    changes.push_back(x[t] - x[t - 1]);
    terms[0].push_back(x[t - 1]);
    for (std::size_t lag = 1; lag <= lags; ++lag) terms[lag].push_back(x[t - lag] - x[t - lag - 1]);
    if (!with_line) continue;
    terms[lags + 1].push_back(1);
    terms[lags + 2].push_back(static_cast<double>(t) - static_cast<double>(x.size()) / 2);
  }
  return fit_linear(terms, changes);
}

double t_of_level(const LinearFit& fit) {
  return leaves_noise(fit) ? fit.coefficients[0] / fit.standard_errors[0] : NAN;
}

std::size_t usual_lags(const Values& x) {
  return static_cast<std::size_t>(std::cbrt(static_cast<double>(x.size() - 1)));
}

/// By Newey and West, with Bartlett's weights.
double long_run_variance(std::span<const double> u) {
  const auto n = static_cast<double>(u.size());
  const auto lags = static_cast<std::size_t>(4 * std::pow(n / 100, 0.25));
  double sum = sum_of_squares(u);
  for (std::size_t lag = 1; lag <= lags; ++lag) {
    const auto later = u.subspan(lag);
    sum += 2 * (1 - static_cast<double>(lag) / static_cast<double>(lags + 1)) *
           std::inner_product(later.begin(), later.end(), u.begin(), 0.0);
  }
  return sum / n;
}

}  // namespace

TestResult phillips_perron_test(std::span<const double> x) {
  const Values scaled = standardised(x);
  if (scaled.empty()) return {};
  const LinearFit fit = regress_changes(scaled, 0, true);
  const auto n = static_cast<double>(fit.residuals.size());
  const double short_run = fit.squares / n;
  const double long_run = long_run_variance(fit.residuals);
  // Perron's form takes the spread of the time steps to be n^3 / 12, which is a little over.
  const double relative_error =
      fit.standard_errors[0] / std::sqrt(fit.squares / (n - 3) * (1 - 1 / (n * n)));
  return with_fullers_p(std::sqrt(short_run / long_run) * t_of_level(fit) -
                            (long_run - short_run) / (2 * std::sqrt(long_run)) * n * relative_error,
                        n);
}

TestResult dickey_fuller_test(std::span<const double> x) {
  const Values scaled = standardised(x);
  if (scaled.empty()) return {};
  return with_fullers_p(t_of_level(regress_changes(scaled, usual_lags(scaled), true)),
                        static_cast<double>(x.size() - 1));
}

TestResult kpss_test(std::span<const double> x) {
  const Values scaled = standardised(x);
  if (scaled.empty()) return {};
  Values sums(scaled.size());
  std::inclusive_scan(scaled.begin(), scaled.end(), sums.begin());
  const auto n = static_cast<double>(x.size());
  const double statistic = sum_of_squares(sums) / (n * n) / long_run_variance(scaled);
  return {statistic, interpolate(std::array{0.347, 0.463, 0.574, 0.739},
                                 std::array{0.1, 0.05, 0.025, 0.01}, statistic)};
}

TestResult engle_granger_test(std::span<const double> y, std::span<const double> x) {
  const Values scaled_y = standardised(y);
  const Values scaled_x = standardised(x);
  if (scaled_y.empty() || scaled_x.empty()) return {};
  const LinearFit line = fit_linear({scaled_x}, scaled_y);
  if (!leaves_noise(line)) return {};
  const double statistic = t_of_level(regress_changes(line.residuals, usual_lags(scaled_y), false));

  // MacKinnon's critical values of 2010, for two series and a constant.
  const auto n = static_cast<double>(y.size() - 1);
  const std::array critical{-3.89644 - 10.9519 / n, -3.33613 - 6.1101 / n, -3.04445 - 4.2412 / n};
  return {statistic, interpolate(critical, std::array{0.01, 0.05, 0.1}, statistic)};
}

}  // namespace foreload
