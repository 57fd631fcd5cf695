#include "trackers/predictors/batch/predictor.hpp"

#include <algorithm>

namespace foreload {
namespace {

/// Each step's distribution is a straight line through its forecast and the nearer bound, and the
/// peak's is that of the highest step.
class PeakOfCurve final : public PeakForecast {
 public:
  PeakOfCurve(Curve curve, double level) : curve_(std::move(curve)), level_(level) {}

  [[nodiscard]] double chance(double limit, std::size_t step) const override {
    double highest = 0;
    for (const auto& [value, lower, upper] : std::span(curve_).first(step + 1)) {
      const double reach = limit > value ? upper - value : value - lower;
      highest =
          std::max(highest, limit == value ? 0.5 : 0.5 - level_ / 2 * (limit - value) / reach);
    }
    return std::min(highest, 1.0);
  }

  [[nodiscard]] double quantile(double share, std::size_t step) const override {
    const double reaches = std::abs(2 * share - 1) / level_;
    double highest = -HUGE_VAL;
    for (const auto& [value, lower, upper] : std::span(curve_).first(step + 1))
      highest = std::max(highest, std::lerp(value, share > 0.5 ? upper : lower, reaches));
    return highest;
  }

 private:
  Curve curve_;
  double level_;
};

}  // namespace

std::unique_ptr<PeakForecast> BatchPredictor::forecast_peak(const Means& highs,
                                                            const ForecastRequest& request) const {
  return std::make_unique<PeakOfCurve>(std::move(forecast({&highs, 1}, request).front()),
                                       request.level);
}

}  // namespace foreload
