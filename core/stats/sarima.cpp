#include "core/stats/sarima.hpp"

#include <array>

#include "core/stats/arma.hpp"
#include "core/stats/least_squares.hpp"
#include "core/stats/summary.hpp"

namespace foreload {
namespace {

/// `1 + sum(weight * B^lag)`, where B steps back in time. A seasonal one is nearly all zeros.
class LagPolynomial {
 public:
  /// Multiplies by `1 + sign * (w[0] * B^stride + w[1] * B^(2 * stride) + ...)`.
  void multiply(std::span<const double> w, double sign, std::size_t stride) {
    const std::vector<Term> before = terms_;
    for (std::size_t i = 0; i < w.size(); ++i) {
      add((i + 1) * stride, sign * w[i]);
      for (const auto& [lag, weight] : before) add(lag + (i + 1) * stride, sign * w[i] * weight);
    }
  }

  /// All but the leading 1, applied to `x` at `t`. What came before `x` is 0.
  [[nodiscard]] double of_past(std::span<const double> x, std::size_t t) const {
    double sum = 0;
    for (const auto& [lag, weight] : terms_) sum += lag <= t ? weight * x[t - lag] : 0;
    return sum;
  }

 private:
  struct Term {
    std::size_t lag;
    double weight;
  };

  void add(std::size_t lag, double weight) {
    const auto found = std::ranges::find(terms_, lag, &Term::lag);
    (found != terms_.end() ? *found : terms_.emplace_back(Term{lag, 0})).weight += weight;
  }

  std::vector<Term> terms_;
};

/// `left(B) * (x - mean) = right(B) * e`, with the differences multiplied into the left.
struct Equation {
  LagPolynomial left;
  LagPolynomial right;
  double mean = 0;
  bool stable = true;

  Equation(const SarimaOrder& order, std::span<const double> coefficients) {
    take(order.plain, 1, coefficients);
    take(order.seasonal, order.period, coefficients);
    if (order.has_mean()) mean = coefficients.front();
  }

  void take(SarimaOrder::Part part, std::size_t stride, std::span<const double>& coefficients) {
    const auto ar = coefficients.first(part.p);
    const auto ma = coefficients.subspan(part.p, part.q);
    coefficients = coefficients.subspan(part.p + part.q);
    left.multiply(ar, -1, stride);
    for (std::size_t i = 0; i < part.d; ++i) left.multiply(std::array{1.0}, -1, stride);
    right.multiply(ma, 1, stride);

    Arma alone{.p = part.p, .q = part.q};
    std::ranges::copy(ar, alone.ar.begin());
    std::ranges::copy(ma, alone.ma.begin());
    stable = stable && alone.is_stable();
  }

  [[nodiscard]] std::vector<double> centred(std::vector<double> x) const {
    for (double& value : x) value -= mean;
    return x;
  }

  [[nodiscard]] std::vector<double> residuals(const std::vector<double>& x,
                                              std::size_t lead_in) const {
    const std::vector<double> y = centred(x);
    std::vector<double> e(y.size());
    for (std::size_t t = lead_in; t < y.size(); ++t)
      e[t] = y[t] + left.of_past(y, t) - right.of_past(e, t);
    return e;
  }

  /// The next values of a centred series, if no more errors come.
  [[nodiscard]] std::vector<double> extend(std::vector<double> y, std::vector<double> e,
                                           std::size_t steps) const {
    const std::size_t known = y.size();
    y.resize(known + steps);
    e.resize(known + steps);
    for (std::size_t t = known; t < y.size(); ++t) y[t] = right.of_past(e, t) - left.of_past(y, t);
    return {y.end() - static_cast<std::ptrdiff_t>(steps), y.end()};
  }
};

}  // namespace

Sarima::Sarima(std::span<const double> x, SarimaOrder order)
    : x_(x.begin(), x.end()), order_(order), coefficients_(order.parameters()) {
  const auto residuals = [&](std::span<const double> coefficients) {
    const Equation equation(order, coefficients);
    return equation.stable ? equation.residuals(x_, order.lead_in()) : std::vector<double>();
  };
  if (order.has_mean()) coefficients_.back() = mean_of(x);
  coefficients_ = minimise_squares(residuals, coefficients_);
  residuals_ = residuals(coefficients_);
  variance_ = sum_of_squares(residuals_) / static_cast<double>(x.size() - order.lead_in());
}

double Sarima::aic() const {
  constexpr double rounding = 1e-24;  // exact fits tie, and the simplest wins
  return static_cast<double>(x_.size()) * std::log(std::max(variance_, rounding)) +
         2 * static_cast<double>(order_.parameters());
}

std::vector<double> Sarima::forecast(std::size_t steps) const {
  const Equation equation(order_, coefficients_);
  std::vector<double> values = equation.extend(equation.centred(x_), residuals_, steps);
  for (double& value : values) value += equation.mean;
  return values;
}

// Each coming error adds its echo, which is the model's answer to one error of size 1.
std::vector<double> Sarima::standard_errors(std::size_t steps) const {
  const std::vector<double> echo = Equation(order_, coefficients_).extend({1}, {1}, steps);
  std::vector<double> errors(steps);
  double squares = 1;
  for (std::size_t step = 0; step < steps; ++step) {
    errors[step] = std::sqrt(variance_ * squares);
    squares += echo[step] * echo[step];
  }
  return errors;
}

}  // namespace foreload
