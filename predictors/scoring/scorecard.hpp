#pragma once

#include <cstddef>

#include "predictors/forecast.hpp"
#include "stats/fading_mean.hpp"

namespace foreload {

/// The recent record of one predictor at one horizon.
class Scorecard {
 public:
  explicit Scorecard(std::size_t horizon_steps);

  /// `held` is the trend when the forecast was made, and `outcome` the trend that it foretold.
  void add(double forecast, const std::optional<Bounds>& bounds, double held, double outcome);

  [[nodiscard]] Score score() const;
  void clear();

 private:
  FadingMean error_;
  FadingMean hold_error_;
  FadingMean coverage_;
};

}  // namespace foreload
