#pragma once

#include <memory>

#include "core/signals/signal_spec.hpp"
#include "trackers/capacity/running_out.hpp"
#include "trackers/predictors/forecast.hpp"

namespace foreload {

/// Tells a series from every other that the agent has had, even one with the same signal.
using SeriesId = std::uint64_t;

/// One signal's future from an hour on, as seen when one five-minute mean was the newest.
struct LongForecast {
  /// It is made anew for each slot, and is not shown once it is older than this.
  static constexpr Slot max_age = 4;

  Slot newest = 0;
  Means past;  ///< the last of them, ending with `newest`

  SignalSpecRef spec;               ///< that it was made under
  std::vector<Forecast> forecasts;  ///< each batch predictor's, at each horizon
  std::vector<double> peaks;        ///< for each of those, a bound on the samples until then
  bool has_bounds = false;          ///< false until the history can give them

  /// For as many predictors as were run. A fit serves several slots, so its first steps may be
  /// past.
  std::vector<std::shared_ptr<const Curve>> curves;
  std::size_t steps_past = 0;
  std::size_t steps = 0;

  std::shared_ptr<const RunningOut> running_out;  ///< null if there is no capacity

  [[nodiscard]] std::optional<double> mean() const {
    return std::isnan(past.back()) ? std::nullopt : std::optional(past.back());
  }

  /// From the slot after `newest`.
  [[nodiscard]] std::span<const Estimate> curve(std::size_t predictor = 0) const {
    return std::span(*curves[predictor]).subspan(steps_past, steps);
  }
};

/// What the fit thread publishes.
struct LongForecasts {
  using Entry = std::pair<SeriesId, std::shared_ptr<const LongForecast>>;

  std::uint64_t version = 0;
  std::vector<Entry> entries;  ///< in order of id

  /// Null if the series has none.
  [[nodiscard]] const LongForecast* find(SeriesId id) const {
    const auto found = std::ranges::lower_bound(entries, id, {}, &Entry::first);
    return found != entries.end() && found->first == id ? found->second.get() : nullptr;
  }
};

}  // namespace foreload
