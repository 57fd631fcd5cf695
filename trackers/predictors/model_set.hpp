#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "core/signals/models.hpp"
#include "core/stats/summary.hpp"
#include "trackers/predictors/forecast.hpp"
#include "trackers/predictors/online/predictor.hpp"
#include "trackers/predictors/scoring/evaluator.hpp"
#include "trackers/predictors/scoring/interval.hpp"
#include "trackers/tracker.hpp"

namespace foreload {

/// All the models of one signal: samples in; trends, forecasts and their scores out.
/// The agent and the offline commands both run this. It allocates only when made.
class ModelSet {
 public:
  /// With a `range`, trends and forecasts are kept within it. Without one, forecasts are kept at
  /// or above zero until a sample is negative. Throws Error for a wrong spec.
  explicit ModelSet(const Models& models, std::optional<Range> range = std::nullopt);

  /// One step with a sample. A sample that is NaN or beyond `max_magnitude` is a gap.
  void observe(double sample);

  /// Steps without a sample. A tracker holds its state through a gap as long as its window, and
  /// starts afresh after a longer one; the predictors go with the first tracker.
  void skip(std::size_t steps = 1);

  /// One for each tracker; empty before the first sample and in a long gap.
  [[nodiscard]] std::span<const std::optional<double>> trends() const { return trends_; }

  /// Each predictor's at each horizon; none while the first tracker has no trend.
  [[nodiscard]] std::span<const Forecast> forecasts() const {
    return trends_.front() ? forecasts_ : std::span<const Forecast>();
  }

  /// The earlier forecast that the last step scored, by its index in `forecasts`.
  [[nodiscard]] const std::optional<IssuedForecast>& scored(std::size_t index) const {
    return outputs_[index].scored;
  }

 private:
  /// What all the predictors share at one horizon.
  struct AtHorizon {
    std::size_t steps;
    PendingForecasts pending;
    Volatility volatility;
  };

  /// One predictor at one horizon.
  struct Output {
    Evaluator evaluator;
    Interval interval;
    std::optional<IssuedForecast> scored{};
  };

  void predict(double sample, double trend, bool measured);
  void score(std::size_t horizon, const Observation& now);
  void issue(std::size_t horizon, const Observation& now);
  [[nodiscard]] Range reach_of(const Projection& projection) const;
  void forget_forecasts();

  Range trend_range_;
  Range forecast_range_;
  std::vector<std::unique_ptr<Tracker>> trackers_;
  std::vector<std::unique_ptr<OnlinePredictor>> predictors_;
  std::vector<AtHorizon> horizons_;
  std::vector<Output> outputs_;  ///< in the order of `forecasts`
  Mean mean_so_far_;
  std::int64_t step_ = 0;
  std::size_t gap_ = 0;

  std::vector<std::optional<double>> trends_;
  std::vector<Projection> projections_;
  std::vector<Forecast> forecasts_;
};

}  // namespace foreload
