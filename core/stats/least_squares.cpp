#include "core/stats/least_squares.hpp"

#include <Eigen/Cholesky>
#include <numeric>

namespace foreload {
namespace {

using Eigen::Index;
using Eigen::MatrixXd;
using Eigen::VectorXd;

double dot(std::span<const double> a, std::span<const double> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// Scaled to a unit diagonal, so that the answer is the same in any unit.
class NormalEquations {
 public:
  NormalEquations(const Terms& terms, std::span<const double> y)
      : scale_(terms.size()), right_(terms.size()), products_(terms.size(), terms.size()) {
    const auto term = [&](Index i) -> const auto& {
      return terms[static_cast<std::size_t>(i)];
    };
    for (Index i = 0; i < scale_.size(); ++i) {
      const double size = std::sqrt(dot(term(i), term(i)));
      scale_[i] = size > 0 ? 1 / size : 0;
      right_[i] = scale_[i] * dot(term(i), y);
      for (Index j = 0; j < i; ++j)
        products_(i, j) = products_(j, i) = dot(term(i), term(j)) * scale_[i] * scale_[j];
    }
  }

  std::vector<double> solve(double damping) {
    products_.diagonal().setConstant(1 + damping);
    factors_.compute(products_);
    const VectorXd solution = scale_.cwiseProduct(solved(right_));
    return {solution.begin(), solution.end()};
  }

  /// The coefficient's standard error over the residuals'. Call after `solve`.
  [[nodiscard]] double relative_error(std::size_t term) const {
    const auto i = static_cast<Index>(term);
    return scale_[i] * std::sqrt(solved(VectorXd::Unit(scale_.size(), i))[i]);
  }

 private:
  [[nodiscard]] VectorXd solved(const VectorXd& right) const { return factors_.solve(right); }

  VectorXd scale_;
  VectorXd right_;
  MatrixXd products_;
  Eigen::LDLT<MatrixXd> factors_;
};

/// How fast each residual falls as each parameter rises. A parameter that is pressing against the
/// end of its range is left out, so that the others can still move.
Terms slopes_at(const Residuals& residuals, std::vector<double> parameters,
                const std::vector<double>& here, Range range) {
  constexpr double nudge = 1e-7;
  Terms slopes;
  slopes.reserve(parameters.size());
  for (double& parameter : parameters) {
    const double was = parameter;
    parameter += nudge;
    std::vector<double> slope = residuals(parameters);
    parameter = was;
    for (std::size_t t = 0; t < slope.size(); ++t) slope[t] = (here[t] - slope[t]) / nudge;
    if (slope.empty() || was == (dot(slope, here) > 0 ? range.highest : range.lowest))
      slope.assign(here.size(), 0);
    slopes.push_back(std::move(slope));
  }
  return slopes;
}

}  // namespace

double sum_of_squares(std::span<const double> values) {
  return dot(values, values);
}

LinearFit fit_linear(const Terms& terms, std::span<const double> y) {
  constexpr double against_repeats = 1e-12;
  NormalEquations equations(terms, y);
  LinearFit fit{equations.solve(against_repeats), {}, {y.begin(), y.end()}};
  for (std::size_t i = 0; i < terms.size(); ++i) {
    for (std::size_t t = 0; t < y.size(); ++t)
      fit.residuals[t] -= fit.coefficients[i] * terms[i][t];
  }
  fit.squares = sum_of_squares(fit.residuals);
  const double freedom = static_cast<double>(y.size()) - static_cast<double>(terms.size());
  for (std::size_t i = 0; i < terms.size(); ++i)
    fit.standard_errors.push_back(std::sqrt(fit.squares / freedom) * equations.relative_error(i));
  return fit;
}

// Levenberg-Marquardt.
std::vector<double> minimise_squares(const Residuals& residuals, std::vector<double> parameters,
                                     Range range) {
  constexpr int max_iterations = 50;
  constexpr double min_progress = 1e-9;
  constexpr double max_damping = 1e6;

  if (parameters.empty()) return parameters;
  std::vector<double> here = residuals(parameters);
  double squares = sum_of_squares(here);
  double damping = 1e-2;
  for (int iteration = 0; iteration < max_iterations; ++iteration) {
    NormalEquations equations(slopes_at(residuals, parameters, here, range), here);
    const double before = squares;
    for (bool moved = false; !moved && damping < max_damping;) {
      std::vector<double> candidate = equations.solve(damping);
      for (std::size_t i = 0; i < candidate.size(); ++i)
        candidate[i] = range.clamp(parameters[i] + candidate[i]);
      std::vector<double> there = residuals(candidate);
      moved = !there.empty() && sum_of_squares(there) < before;
      damping *= moved ? 0.25 : 4;
      if (!moved) continue;
      parameters = std::move(candidate);
      here = std::move(there);
      squares = sum_of_squares(here);
    }
    if (!(before - squares > min_progress * before)) break;
  }
  return parameters;
}

}  // namespace foreload
