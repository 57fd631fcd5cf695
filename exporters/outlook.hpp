#pragma once

#include <memory>

#include "predictors/batch/long_models.hpp"
#include "predictors/batch/predictor.hpp"
#include "predictors/forecast.hpp"
#include "signals/slot.hpp"

namespace foreload {

/// One signal's future from an hour on, as seen when one five-minute mean was the newest.
struct Outlook {
  /// It is made anew for each slot, a little after its end.
  static constexpr Slot longest_current = 4;

  Slot newest = 0;
  Means past;  ///< the last of them, ending with `newest`

  std::shared_ptr<const LongModels> models;
  std::vector<Forecast> forecasts;  ///< each predictor's, at each horizon
  bool has_bounds = false;          ///< false until the history can give them

  /// For as many predictors as were run. A fit serves several slots, so its first steps may be
  /// past.
  std::vector<std::shared_ptr<const Curve>> curves;
  std::size_t steps_past = 0;
  std::size_t steps = 0;

  /// In Unix seconds; infinite if it is not within `steps`, and empty if there is no capacity.
  std::optional<double> full_at;

  [[nodiscard]] bool is_current(Slot now) const {
    return std::abs(now - newest) <= longest_current;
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
