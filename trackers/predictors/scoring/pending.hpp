#pragma once

#include <cfloat>
#include <cmath>
#include <optional>

#include "core/stats/delay_line.hpp"
#include "trackers/predictors/scoring/evaluator.hpp"

namespace foreload {

/// A forecast and its bounds. A signal has hundreds that are pending, so each takes 16 bytes.
class PackedForecast {
 public:
  PackedForecast() = default;

  /// `reach` is the range that the outcome can have.
  PackedForecast(double value, const std::optional<Bounds>& bounds, Range reach = {})
      : value_(value) {
    if (!bounds) return;
    below_ = pack(value - bounds->lower, bounds->lower > reach.lowest);
    above_ = pack(bounds->upper - value, bounds->upper < reach.highest);
  }

  [[nodiscard]] double value() const { return value_; }

  /// Each margin is up to two parts in ten million wider than it was.
  [[nodiscard]] std::optional<Bounds> bounds() const {
    if (std::isnan(below_)) return std::nullopt;
    return Bounds{value_ - std::abs(below_), value_ + std::abs(above_)};
  }

  // Whether a wider or narrower scale would have moved the bound.
  [[nodiscard]] bool lower_is_free() const { return below_ > 0; }
  [[nodiscard]] bool upper_is_free() const { return above_ > 0; }

 private:
  static float pack(double margin, bool is_free) {
    const double rounded_up = margin * (1 + FLT_EPSILON);
    const float size = rounded_up < FLT_MAX ? static_cast<float>(rounded_up) : HUGE_VALF;
    return is_free ? size : -size;
  }

  double value_ = 0;
  float below_ = NAN;
  float above_ = NAN;
};

/// A forecast whose time has come.
struct DueForecast {
  std::int64_t step;
  std::size_t predictor;
  const PackedForecast& made;
  const NaiveGuesses& naive;

  [[nodiscard]] IssuedForecast issued() const { return {made.value(), made.bounds(), naive}; }
};

/// The forecasts at one horizon that await their outcomes, whether seconds or days ahead. Those
/// that are issued together share their naive guesses. It allocates only when made.
class PendingForecasts {
 public:
  /// `capacity` is how many of each predictor's can be pending.
  explicit PendingForecasts(std::size_t capacity, std::size_t predictors = 1)
      : predictors_(predictors), issues_(capacity), forecasts_(capacity * predictors) {}

  /// Holds `forecast_of(predictor)` for each predictor until step `due`. They replace those that
  /// are due no earlier, which are from before the clock was set back.
  template <class ForecastOf>
  void issue(std::int64_t due, const NaiveGuesses& naive, ForecastOf forecast_of) {
    for (; last_due() >= due; issues_.drop_newest()) {
      for (std::size_t p = 0; p < predictors_; ++p) forecasts_.drop_newest();
    }
    issues_.push({due, naive});
    for (std::size_t p = 0; p < predictors_; ++p) forecasts_.push(forecast_of(p));
  }

  /// Calls `use` on each `DueForecast` up to step `now`, and lets go of it.
  template <class Use>
  void settle(std::int64_t now, Use use) {
    for (; issues_.size() > 0 && issues_.oldest().due <= now; issues_.drop_oldest()) {
      const Issue& issue = issues_.oldest();
      for (std::size_t p = 0; p < predictors_; ++p, forecasts_.drop_oldest())
        use(DueForecast{issue.due, p, forecasts_.oldest(), issue.naive});
    }
  }

  /// When the newest are due.
  [[nodiscard]] std::optional<std::int64_t> last_due() const {
    return issues_.size() > 0 ? std::optional(issues_.ago(0).due) : std::nullopt;
  }

  void clear() {
    issues_.clear();
    forecasts_.clear();
  }

 private:
  struct Issue {
    std::int64_t due = 0;
    NaiveGuesses naive{};
  };

  std::size_t predictors_;
  DelayLine<Issue> issues_;
  DelayLine<PackedForecast> forecasts_;  ///< each issue's, in the predictors' order
};

}  // namespace foreload
