#pragma once

namespace foreload {

/// Holt's level and slope, in the error-correction form of exponential smoothing.
struct HoltTrend {
  double level = 0;
  double slope = 0;

  [[nodiscard]] double forecast(double steps = 1) const { return level + steps * slope; }

  /// Takes one step, whose outcome lay this far above the forecast.
  void correct(double error, double level_rate, double slope_rate) {
    level = forecast() + level_rate * error;
    slope += slope_rate * error;
  }
};

}  // namespace foreload
