#include <cmath>
#include <vector>

#include "core/stats/delay_line.hpp"
#include "trackers/predictors/online/registry.hpp"

namespace foreload {
namespace {

/// The least-squares line through the last `n` steps of one part of the observation, extended.
/// Steps in a gap take up their time and give no point.
class Regression final : public OnlinePredictor {
 public:
  Regression(double Observation::*fitted, std::size_t n, HorizonSteps horizons)
      : fitted_(fitted), horizons_(horizons.begin(), horizons.end()), points_(n) {}

  void learn(const Observation& now) override {
    points_.push(now.measured ? now.*fitted_ : NAN);

    // Time is 0 now and height is 0 at the trend, which keeps the sums small.
    double count = 0;
    double sum_x = 0;
    double sum_y = 0;
    double sum_xx = 0;
    double sum_xy = 0;
    for (std::size_t age = 0; age < points_.size(); ++age) {
      const double x = -static_cast<double>(age);
      const double y = points_.ago(age) - now.trend;
      if (std::isnan(y)) continue;
      count += 1;
      sum_x += x;
      sum_y += y;
      sum_xx += x * x;
      sum_xy += x * y;
    }
    slope_ = count < 2 ? 0 : (count * sum_xy - sum_x * sum_y) / (count * sum_xx - sum_x * sum_x);
    intercept_ = now.trend + (count < 2 ? 0 : (sum_y - slope_ * sum_x) / count);
  }

  [[nodiscard]] double forecast(std::size_t horizon) const override {
    return intercept_ + slope_ * static_cast<double>(horizons_[horizon]);
  }

  void reset() override { points_.clear(); }

 private:
  double Observation::*fitted_;
  std::vector<std::size_t> horizons_;
  DelayLine<double> points_;
  double intercept_ = 0;
  double slope_ = 0;
};

}  // namespace

/// `lr:n=30`: a line through the trend.
std::unique_ptr<OnlinePredictor> make_lr(Spec& spec, HorizonSteps horizons) {
  const auto n = spec.count("n", 2, OnlinePredictor::max_window).value_or(30);
  return std::make_unique<Regression>(&Observation::trend, n, horizons);
}

/// `promql-linear:n=300`: a line through the raw samples, as `predict_linear(x[5m], k)` draws it.
std::unique_ptr<OnlinePredictor> make_promql_linear(Spec& spec, HorizonSteps horizons) {
  const auto n = spec.count("n", 2, OnlinePredictor::max_window).value_or(300);
  return std::make_unique<Regression>(&Observation::sample, n, horizons);
}

}  // namespace foreload
