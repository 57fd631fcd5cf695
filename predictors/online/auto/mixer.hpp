#pragma once

#include <cstddef>

#include "predictors/online/auto/experts.hpp"
#include "predictors/online/auto/track_record.hpp"

namespace foreload {

/// Turns the experts' forecasts for one horizon into one: their mean, weighted by
///
///     (error[i] * (fresh[i] + fresh[hold])) ^ -8
///
/// `error` is an expert's record at this horizon. That is the measure that matters, but it arrives
/// a whole horizon late. `fresh` is its record on the last few samples, one step ahead, which
/// exposes a stale expert within steps of a change of regime. Adding `hold`'s makes that a veto
/// more than a vote: it can raise an expert's cost without limit, but at best halves it.
///
/// The mean is itself scored against `hold`, and pulled towards it for as long as it is losing.
class Mixer {
 public:
  explicit Mixer(std::size_t steps);

  /// Once per step, with the forecasts that the experts make now.
  void learn(const Observation& now, const PerExpert& forecasts, const PerExpert& fresh_errors);

  [[nodiscard]] std::size_t steps() const { return steps_; }
  [[nodiscard]] double forecast() const { return forecast_; }

  void reset();

 private:
  std::size_t steps_;
  TrackRecord<expert::count> experts_record_;
  TrackRecord<2> own_record_;  ///< Of `hold`, then of the mean.
  double forecast_ = 0;
};

}  // namespace foreload
