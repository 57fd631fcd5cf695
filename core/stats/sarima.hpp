#pragma once

#include <span>
#include <vector>

namespace foreload {

/// ARIMA(p, d, q) times a seasonal one with a lag of `period`.
struct SarimaOrder {
  struct Part {
    std::size_t p = 0;
    std::size_t d = 0;
    std::size_t q = 0;
  };

  Part plain;
  Part seasonal{};
  std::size_t period = 0;

  /// The first steps, which have too little before them to have a residual.
  [[nodiscard]] std::size_t lead_in() const {
    return plain.p + plain.d + period * (seasonal.p + seasonal.d);
  }
  [[nodiscard]] bool has_mean() const { return plain.d + seasonal.d == 0; }
  [[nodiscard]] std::size_t parameters() const {
    return plain.p + plain.q + seasonal.p + seasonal.q + (has_mean() ? 1 : 0);
  }
};

/// The stable model with the least conditional sum of squares, as R's `arima(method = "CSS")`.
class Sarima {
 public:
  /// `x` has no NaN, is of about size 1, and is longer than the order's lead-in.
  Sarima(std::span<const double> x, SarimaOrder order);

  /// In R's order and with its signs: AR, MA, seasonal AR, seasonal MA, mean.
  [[nodiscard]] const std::vector<double>& coefficients() const { return coefficients_; }

  /// Akaike's criterion from the variance of one-step errors, as R's forecast package approximates
  /// it. Every order is counted as having all the steps, so that any two can be compared.
  [[nodiscard]] double aic() const;

  [[nodiscard]] std::vector<double> forecast(std::size_t steps) const;
  [[nodiscard]] std::vector<double> standard_errors(std::size_t steps) const;

 private:
  std::vector<double> x_;
  SarimaOrder order_;
  std::vector<double> coefficients_;
  std::vector<double> residuals_;
  double variance_ = 0;
};

}  // namespace foreload
