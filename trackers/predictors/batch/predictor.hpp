#pragma once

#include <cmath>
#include <cstddef>
#include <memory>
#include <span>
#include <string>
#include <vector>

#include "core/stats/range.hpp"
#include "core/text/duration.hpp"

namespace foreload {

class Zone;

/// A series' mean over each of its steps, oldest first. NaN is a gap.
using Means = std::vector<double>;

/// The forecast of one step's mean, and its bounds.
struct Estimate {
  double value = 0;
  double lower = 0;
  double upper = 0;

  friend bool operator==(const Estimate&, const Estimate&) = default;
};

/// One estimate for each coming step, the nearest first.
using Curve = std::vector<Estimate>;

/// The distribution of a series' highest value from now until the end of a coming step, counted
/// from 0. One thread may use it at a time.
class PeakForecast {
 public:
  virtual ~PeakForecast() = default;

  /// The chance that the peak is at least `limit`.
  [[nodiscard]] virtual double chance(double limit, std::size_t step) const = 0;

  /// The value that the peak stays below with the chance `share`.
  [[nodiscard]] virtual double quantile(double share, std::size_t step) const = 0;
};

struct ForecastRequest {
  Seconds step{};
  std::size_t steps = 1;       ///< how many to forecast
  double level = 0.9;          ///< the share of outcomes that the bounds should cover
  double end = 0;              ///< the Unix time at which the first of those steps begins
  const Zone* zone = nullptr;  ///< whose clocks the rhythms follow; null for UTC

  /// The nearest whole number of steps; 0 if a step is much the longer.
  [[nodiscard]] std::size_t steps_in(Seconds span) const {
    return static_cast<std::size_t>(std::llround(span / step));
  }
};

/// Fits a window of one or many series, and forecasts the mean of each coming step.
///
/// The series are equally long and end at the same step. Each has at least one value, and none
/// beyond `max_magnitude`, but any step may be a gap, the last too. With too little history for
/// its method a predictor falls back on a simpler one. Every estimate is finite and lies within its
/// bounds, and the same window gives the same curves. Clamping is the caller's.
class BatchPredictor {
 public:
  virtual ~BatchPredictor() = default;

  /// One curve for each series.
  [[nodiscard]] virtual std::vector<Curve> forecast(std::span<const Means> window,
                                                    const ForecastRequest& request) const = 0;

  /// By default a series' peak is read from its forecast and the bounds.
  [[nodiscard]] virtual std::unique_ptr<PeakForecast> forecast_peak(
      const Means& highs, const ForecastRequest& request) const;

  /// What its forecast of one series rests on, in words; empty if that is always the same.
  [[nodiscard]] virtual std::string basis(const Means& /*means*/,
                                          const ForecastRequest& /*request*/) const {
    return {};
  }
};

/// A predictor that looks at each series alone.
class SeriesPredictor : public BatchPredictor {
 public:
  [[nodiscard]] std::vector<Curve> forecast(std::span<const Means> window,
                                            const ForecastRequest& request) const final {
    std::vector<Curve> curves;
    curves.reserve(window.size());
    for (const Means& means : window) curves.push_back(forecast_one(means, request));
    return curves;
  }

 private:
  [[nodiscard]] virtual Curve forecast_one(std::span<const double> means,
                                           const ForecastRequest& request) const = 0;
};

}  // namespace foreload
