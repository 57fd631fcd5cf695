#include <Eigen/Cholesky>
#include <algorithm>

#include "core/stats/arma.hpp"
#include "core/stats/summary.hpp"

namespace foreload {
namespace {

// The parameters are the AR coefficients, the MA coefficients, and the mean last. Fixed sizes keep
// them off the heap; those that a model lacks have no gradient, and so stay at 0.
constexpr int parameters = max_css_coefficients + 1;
using Vector = Eigen::Matrix<double, parameters, 1>;
using Matrix = Eigen::Matrix<double, parameters, parameters>;

constexpr int max_iterations = 50;
constexpr double min_progress = 1e-9;
constexpr double max_damping = 1e6;

Eigen::Index at(std::size_t index) {
  return static_cast<Eigen::Index>(index);
}

struct GaussNewtonSystem {
  Matrix curvature = Matrix::Zero();
  Vector descent = Vector::Zero();
};

/// A residual's gradient obeys the same recursion as the residual: its direct causes, less the
/// MA part applied to earlier gradients.
GaussNewtonSystem linearise(const Arma& model, bool with_mean, std::span<const double> x,
                            std::span<const double> e) {
  GaussNewtonSystem equations;
  std::array<Vector, max_css_coefficients> earlier;
  earlier.fill(Vector::Zero());
  for (std::size_t t = model.p; t < x.size(); ++t) {
    Vector gradient = Vector::Zero();
    double mean_weight = 1;
    for (std::size_t i = 0; i < model.p; ++i) {
      gradient[at(i)] = x[t - 1 - i] - model.mean;
      mean_weight -= model.ar[i];
    }
    if (with_mean) gradient[parameters - 1] = mean_weight;
    for (std::size_t j = 0; j < std::min(model.q, t); ++j) {
      gradient[at(model.p + j)] += e[t - 1 - j];
      gradient -= model.ma[j] * earlier[(t - 1 - j) % earlier.size()];
    }
    earlier[t % earlier.size()] = gradient;
    equations.curvature.noalias() += gradient.lazyProduct(gradient.transpose());
    equations.descent += e[t] * gradient;
  }
  return equations;
}

Arma moved(Arma model, const GaussNewtonSystem& equations, double damping) {
  // Scaling to a unit diagonal makes the step the same in any unit.
  const Vector scale = equations.curvature.diagonal().unaryExpr(
      [](double curvature) { return curvature > 0 ? 1 / std::sqrt(curvature) : 0.0; });
  Matrix scaled = scale.asDiagonal() * equations.curvature * scale.asDiagonal();
  scaled.diagonal().setConstant(1 + damping);
  const Vector step =
      scale.cwiseProduct(scaled.ldlt().solve(scale.cwiseProduct(equations.descent)));

  for (std::size_t i = 0; i < model.p; ++i) model.ar[i] += step[at(i)];
  for (std::size_t j = 0; j < model.q; ++j) model.ma[j] += step[at(model.p + j)];
  model.mean += step[parameters - 1];
  return model;
}

}  // namespace

// Levenberg-Marquardt, from white noise, refusing any step to an unstable model.
Arma fit_css(std::span<const double> x, std::size_t p, std::size_t q, bool with_mean,
             std::span<double> scratch) {
  Arma model{.p = p, .q = q, .mean = with_mean ? mean_of(x) : 0};
  double squares = model.residuals(x, scratch);
  double damping = 1e-2;
  for (int iteration = 0; iteration < max_iterations; ++iteration) {
    const GaussNewtonSystem equations = linearise(model, with_mean, x, scratch);
    const double before = squares;
    while (squares == before && damping < max_damping) {
      const Arma candidate = moved(model, equations, damping);
      damping *= 4;
      const double tried = candidate.is_stable() ? candidate.residuals(x, scratch) : before;
      if (tried < before) {
        model = candidate;
        squares = tried;
        damping /= 16;
      }
    }
    if (before - squares <= min_progress * before) break;
  }
  return model;
}

}  // namespace foreload
