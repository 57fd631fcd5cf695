// Made-up signals for the tests of batch `auto`, and a short way to forecast them.

#pragma once

#include <cmath>
#include <numbers>

#include "tests/support/noise.hpp"
#include "trackers/predictors/batch/registry.hpp"

namespace foreload::batch_auto_tests {

constexpr double day = 24;
constexpr double week = 7 * day;

inline std::vector<Curve> forecast_all(const std::vector<Means>& window,
                                       const ForecastRequest& request) {
  Spec spec("auto");
  return make_batch_auto(spec)->forecast(window, request);
}

inline Curve forecast(const Means& means, const ForecastRequest& request) {
  return forecast_all({means}, request).front();
}

inline double wave(double hour) {
  return 50 + 20 * std::sin(2 * std::numbers::pi * hour / day);
}

inline bool daily_between(double hour, double from, double to) {
  return std::fmod(hour, day) >= from && std::fmod(hour, day) < to;
}

inline double office(double hour) {
  return std::fmod(hour, week) < 5 * day && daily_between(hour, 8, 18) ? 60 : 20;
}

inline Means random_walk(Noise& noise, std::size_t steps, double memory = 1) {
  Means means(steps);
  double level = 0;
  for (double& mean : means) mean = level = memory * level + noise.normal();
  return means;
}

}  // namespace foreload::batch_auto_tests
