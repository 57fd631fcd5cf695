#include "trackers/predictors/batch/auto/follower.hpp"
#include "trackers/predictors/batch/auto/model.hpp"
#include "trackers/predictors/batch/auto/peak/model.hpp"
#include "trackers/predictors/batch/registry.hpp"

namespace foreload {
namespace batch_auto {
namespace {

/// `auto`: each series is forecast from its own past, by a small network that weighs many simple
/// forecasts by their track records. One that trails a neighbour then borrows from it.
class Auto final : public BatchPredictor {
 public:
  [[nodiscard]] std::vector<Curve> forecast(std::span<const Means> window,
                                            const ForecastRequest& request) const override {
    std::vector<Curve> alone;
    alone.reserve(window.size());
    for (const Means& means : window) alone.push_back(forecast_series(means, request));

    std::vector<Curve> curves;
    curves.reserve(window.size());
    for (const std::optional<Leader>& leader : find_leaders(window)) {
      const std::size_t column = curves.size();
      curves.push_back(leader ? follow(column, *leader, window, alone, request) : alone[column]);
    }
    return curves;
  }

  [[nodiscard]] std::unique_ptr<PeakForecast> forecast_peak(
      const Means& highs, const ForecastRequest& request) const override {
    return forecast_series_peak(highs, request);
  }

  [[nodiscard]] std::string basis(const Means& means,
                                  const ForecastRequest& request) const override {
    return describe_basis(means, request);
  }
};

}  // namespace
}  // namespace batch_auto

std::unique_ptr<BatchPredictor> make_batch_auto(Spec& /*spec*/) {
  return std::make_unique<batch_auto::Auto>();
}

}  // namespace foreload
