#pragma once

#include "core/text/spec.hpp"
#include "trackers/predictors/batch/predictor.hpp"

namespace foreload {

/// A textbook model, which knows nothing of gaps. It is given a series with those bridged and with
/// its largest value scaled to 1, and is asked for more steps if the last ones are missing.
class GaplessPredictor : public SeriesPredictor {
 public:
  /// The most steps that it is given.
  static constexpr std::size_t max_steps = 20'000;

 private:
  [[nodiscard]] Curve forecast_one(std::span<const double> means,
                                   const ForecastRequest& request) const final;

  [[nodiscard]] virtual Curve extend(std::span<const double> x,
                                     const ForecastRequest& request) const = 0;
};

/// The values, with the bounds of a normal distribution about each.
Curve with_normal_bounds(std::span<const double> values, std::span<const double> standard_errors,
                         double level);

/// The values, with bounds at the quantiles of past errors: outcome less forecast.
Curve with_bounds_from(std::span<const double> values, std::vector<double> errors, double level);

/// The key `period`, a duration that is a day by default. Throws Error.
Seconds period_in(Spec& spec);

}  // namespace foreload
