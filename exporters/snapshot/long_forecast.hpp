#pragma once

#include <memory>

#include "core/signals/signal_spec.hpp"
#include "trackers/capacity/capacity_forecast.hpp"
#include "trackers/predictors/forecast.hpp"

namespace foreload {

/// Tells a series from every other that the agent has had, even one with the same signal.
using SeriesId = std::uint64_t;

/// One predictor's forecast at one horizon.
struct ExportedForecast : Forecast {
  std::string_view predictor;  ///< it refers to the signal's spec
  bool of_first_predictor = false;
  Duration horizon{};
  std::optional<double> peak{};  ///< an upper bound on the samples from now until the horizon
};

/// One signal's future from an hour on, as seen when one five-minute mean was the newest.
struct LongForecast {
  /// A forecast is made for each slot, and is not shown once it is this many slots old.
  static constexpr Slot max_age = 4;

  Slot newest = 0;
  Means past;  ///< the latest means, ending with that of `newest`

  SignalSpecRef spec;  ///< that it was made under
  std::vector<ExportedForecast> forecasts;
  bool has_bounds = false;  ///< false until the history can give them

  /// For as many predictors as were run. A fit serves several slots, so its first steps may be
  /// past.
  std::vector<std::shared_ptr<const Curve>> curves;
  std::size_t steps_past = 0;
  std::size_t steps = 0;

  std::optional<CapacityForecast> capacity;

  [[nodiscard]] bool stands_for(double unix_time) const {
    return std::abs(slot_at(unix_time) - newest) <= max_age;
  }

  [[nodiscard]] std::optional<double> mean() const {
    return std::isnan(past.back()) ? std::nullopt : std::optional(past.back());
  }

  /// From the slot after `newest`.
  [[nodiscard]] std::span<const Estimate> curve(std::size_t predictor = 0) const {
    return std::span(*curves[predictor]).subspan(steps_past, steps);
  }
};

}  // namespace foreload
