#include "core/stats/arma.hpp"

#include <algorithm>
#include <cmath>

#include "core/stats/summary.hpp"

namespace foreload {
namespace {

/// Whether every root of `1 - sum(a[i] * z^(i+1))` lies outside the unit circle. It does if every
/// reflection coefficient is under 1, and running Levinson's recursion backwards gives those.
bool roots_are_outside(Arma::Coefficients a, std::size_t order) {
  for (; order > 0; --order) {
    const double reflection = a[order - 1];
    if (!(std::abs(reflection) < 1)) return false;
    const Arma::Coefficients higher = a;
    for (std::size_t i = 0; i + 1 < order; ++i) {
      a[i] = (higher[i] + reflection * higher[order - 2 - i]) / (1 - reflection * reflection);
    }
  }
  return true;
}

/// The forecast of `x[t]`, with residuals beyond `e` taken to be 0.
double one_step(const Arma& model, std::span<const double> x, std::span<const double> e,
                std::size_t t) {
  double sum = 0;
  for (std::size_t i = std::min(model.p, t); i-- > 0;)
    sum += model.ar[i] * (x[t - 1 - i] - model.mean);
  for (std::size_t j = 0; j < std::min(model.q, t); ++j) {
    if (t - 1 - j < e.size()) sum += model.ma[j] * e[t - 1 - j];
  }
  return model.mean + sum;
}

}  // namespace

double Arma::residuals(std::span<const double> x, std::span<double> e) const {
  double squares = 0;
  for (std::size_t t = 0; t < x.size(); ++t) {
    e[t] = t < p ? 0 : x[t] - one_step(*this, x, e, t);
    squares += e[t] * e[t];
  }
  return squares;
}

void Arma::extend(std::span<double> x, std::size_t known, std::span<const double> e) const {
  for (std::size_t t = known; t < x.size(); ++t) x[t] = one_step(*this, x, e.first(known), t);
}

bool Arma::is_stable() const {
  Coefficients negated{};
  std::ranges::transform(ma, negated.begin(), std::negate());
  return roots_are_outside(ar, p) && roots_are_outside(negated, q);
}

// Levinson and Durbin's recursion, one order at a time.
Arma fit_yule_walker(std::span<const double> x, std::size_t p) {
  Arma model{.p = p, .mean = mean_of(x)};
  std::array<double, Arma::max_order + 1> covariances{};
  for (std::size_t t = 0; t < x.size(); ++t) {
    for (std::size_t lag = 0; lag <= std::min(p, t); ++lag) {
      covariances[lag] += (x[t] - model.mean) * (x[t - lag] - model.mean);
    }
  }

  double unexplained = covariances[0];
  for (std::size_t order = 1; order <= p && unexplained > 0; ++order) {
    double reflection = covariances[order];
    for (std::size_t i = 0; i + 1 < order; ++i)
      reflection -= model.ar[i] * covariances[order - 1 - i];
    reflection /= unexplained;

    const Arma::Coefficients lower = model.ar;
    for (std::size_t i = 0; i + 1 < order; ++i) model.ar[i] -= reflection * lower[order - 2 - i];
    model.ar[order - 1] = reflection;
    unexplained *= 1 - reflection * reflection;
  }
  return model;
}

}  // namespace foreload
