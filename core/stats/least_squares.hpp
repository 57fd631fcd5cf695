#pragma once

#include <functional>
#include <span>
#include <vector>

#include "core/stats/range.hpp"

namespace foreload {

/// The terms of a regression, each as long as what they explain.
using Terms = std::vector<std::vector<double>>;

struct LinearFit {
  std::vector<double> coefficients;
  std::vector<double> standard_errors;
  std::vector<double> residuals;
  double squares = 0;  ///< of the residuals
};

/// Ordinary least squares, as R's `lm`. Terms that repeat each other share their coefficient.
LinearFit fit_linear(const Terms& terms, std::span<const double> y);

/// Gives a model's residuals at these parameters, always as many; none if they are not allowed.
using Residuals = std::function<std::vector<double>(std::span<const double> parameters)>;

/// The parameters within `range` that have the least squared residuals, searching from allowed
/// ones. They should all be of about size 1.
std::vector<double> minimise_squares(const Residuals& residuals, std::vector<double> parameters,
                                     Range range = {});

double sum_of_squares(std::span<const double> values);

}  // namespace foreload
