#pragma once

#include <array>
#include <cstddef>
#include <span>

namespace foreload {

/// `x[t] - mean = sum(ar[i] * (x[t-1-i] - mean)) + e[t] + sum(ma[j] * e[t-1-j])`, with R's signs.
///
/// Nothing here allocates: each function that needs room takes a `scratch` span.
struct Arma {
  static constexpr std::size_t max_order = 32;
  using Coefficients = std::array<double, max_order>;

  std::size_t p = 0;
  std::size_t q = 0;
  Coefficients ar{};
  Coefficients ma{};
  double mean = 0;

  /// The one-step errors `e`, taken to be 0 for the first `p` steps. Returns their sum of squares.
  double residuals(std::span<const double> x, std::span<double> e) const;

  /// Fills `x` from `known` on with forecasts, given the residuals up to there.
  void extend(std::span<double> x, std::size_t known, std::span<const double> e) const;

  /// Stationary and invertible, so that neither forecasts nor residuals grow without limit.
  [[nodiscard]] bool is_stable() const;
};

/// AR(p) by the Yule-Walker equations, as R's `ar`.
Arma fit_yule_walker(std::span<const double> x, std::size_t p);

/// The stable ARMA(p, q) with the least conditional sum of squares, as R's
/// `arima(method = "CSS")`. `p + q` is at most `max_css_coefficients`, and `scratch` is as long as
/// `x`.
Arma fit_css(std::span<const double> x, std::size_t p, std::size_t q, bool with_mean,
             std::span<double> scratch);
constexpr std::size_t max_css_coefficients = 10;

}  // namespace foreload
