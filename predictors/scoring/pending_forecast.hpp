#pragma once

#include <cfloat>
#include <cmath>
#include <optional>

#include "predictors/forecast.hpp"

namespace foreload {

/// An online forecast that waits for its outcome. A signal has hundreds, so it takes 16 bytes.
class PendingForecast {
 public:
  PendingForecast() = default;

  /// `reach` is the range that the outcome can have.
  PendingForecast(double value, const std::optional<Bounds>& bounds, Range reach) : value_(value) {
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

}  // namespace foreload
