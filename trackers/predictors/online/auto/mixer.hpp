#pragma once

#include <cstddef>

#include "trackers/predictors/online/auto/experts.hpp"
#include "trackers/predictors/online/auto/track_record.hpp"

namespace foreload {

/// Turns the experts' forecasts for one horizon into one: their mean, weighted by
///
///     prior[i] * ((error[i] + doubt * error[hold]) * (fresh[i] + fresh_doubt * fresh[hold])) ^ -8
///
/// `error` is an expert's record at this horizon. That is the measure that matters, but it arrives
/// a whole horizon late, and a horizon's worth of outcomes is really only one. So `doubt` evens the
/// records out until many horizons have been scored.
///
/// `fresh` is its record on the last few samples, one step ahead, which exposes a stale expert
/// within steps of a change of regime. That says less about the distant future, so `fresh_doubt`
/// grows with the horizon.
///
/// The mean is itself scored against `hold`, and pulled towards it for as long as it is losing.
class Mixer {
 public:
  explicit Mixer(std::size_t steps);

  /// Once per step, with the forecasts that the experts make now.
  void learn(const Observation& now, const PerExpert& forecasts, const PerExpert& fresh_errors);

  [[nodiscard]] std::size_t steps() const { return steps_; }
  [[nodiscard]] double forecast() const { return forecast_; }
  [[nodiscard]] Spread spread() const { return spread_; }

  void reset();

 private:
  std::size_t steps_;
  double fresh_doubt_;
  TrackRecord<expert::count> experts_record_;
  TrackRecord<2> own_record_;  ///< Of `hold`, then of the mean.
  double forecast_ = 0;
  Spread spread_;
};

}  // namespace foreload
