#include <algorithm>

#include "core/stats/least_squares.hpp"
#include "trackers/predictors/batch/group/group_predictor.hpp"
#include "trackers/predictors/batch/registry.hpp"

namespace foreload {
namespace {

constexpr std::size_t rows_per_coefficient = 3;
constexpr std::size_t long_order = 6;

/// In standard deviations. Nothing makes the fit stable, so this is where a divergence ends.
constexpr Range plausible{-20, 20};

/// `x[t] = c + sum(A[i] * x[t-i]) + e[t] + sum(M[j] * e[t-j])`, by least squares given the errors.
class Varma final : public PanelModel {
 public:
  Varma(const Panel& x, const Panel& errors, std::size_t p, std::size_t q) : p_(p), q_(q) {
    Terms terms(1 + (p + q) * x.width);
    Terms outcomes(x.width);
    for (std::size_t row = std::max(p, q); row < x.rows(); ++row) {
      const std::vector<double> causes = causes_of(x, errors, row);
      for (std::size_t k = 0; k < causes.size(); ++k) terms[k].push_back(causes[k]);
      for (std::size_t i = 0; i < x.width; ++i) outcomes[i].push_back(x.at(row, i));
    }
    for (const auto& y : outcomes) coefficients_.push_back(fit_linear(terms, y).coefficients);
  }

  /// Fills the gaps, and returns the one-step errors.
  Panel filter(Panel& x) const {
    Panel errors{x.width, std::vector<double>(x.cells.size())};
    for (std::size_t row = std::max(p_, q_); row < x.rows(); ++row) {
      const std::vector<double> causes = causes_of(x, errors, row);
      for (std::size_t i = 0; i < x.width; ++i) {
        double sum = 0;
        for (std::size_t k = 0; k < causes.size(); ++k) sum += coefficients_[i][k] * causes[k];
        if (std::isnan(x.at(row, i))) x.at(row, i) = plausible.clamp(sum);
        errors.at(row, i) = x.at(row, i) - plausible.clamp(sum);
      }
    }
    return errors;
  }

  void extend(Panel& panel, std::size_t /*from*/) const override { filter(panel); }

  /// Enough for the errors to forget that they started at 0.
  [[nodiscard]] std::size_t memory() const override { return p_ + 32 * q_; }

 private:
  [[nodiscard]] std::vector<double> causes_of(const Panel& x, const Panel& errors,
                                              std::size_t row) const {
    std::vector<double> causes{1};
    std::ranges::copy(x.part(row - p_, row).cells, std::back_inserter(causes));
    std::ranges::copy(errors.part(row - q_, row).cells, std::back_inserter(causes));
    return causes;
  }

  std::size_t p_;
  std::size_t q_;
  Terms coefficients_;  ///< for each series
};

class VarmaPredictor final : public GroupPredictor {
 public:
  explicit VarmaPredictor(Spec& spec)
      : GroupPredictor(spec),
        p_(spec.count("p", 1, long_order).value_or(1)),
        q_(spec.count("q", 0, long_order).value_or(1)) {}

 private:
  // By Hannan and Rissanen: a longer autoregression's errors stand in for the true ones.
  [[nodiscard]] std::unique_ptr<PanelModel> fit(const Panel& panel) const override {
    const std::size_t affordable =
        std::max<std::size_t>(1, panel.rows() / (rows_per_coefficient * (panel.width + 1)));
    const std::size_t p = std::min(p_, affordable);
    const std::size_t q = std::min(q_, affordable - p);
    Panel x = panel;
    const Panel errors = Varma(x, x, std::min(p + long_order, affordable), 0).filter(x);
    return std::make_unique<Varma>(x, errors, p, q);
  }

  std::size_t p_;
  std::size_t q_;
};

}  // namespace

/// `varma:p=1,q=1,series=7,threshold=1`. A short window gets lower orders.
std::unique_ptr<BatchPredictor> make_varma(Spec& spec) {
  return std::make_unique<VarmaPredictor>(spec);
}

}  // namespace foreload
