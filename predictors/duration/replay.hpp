#pragma once

#include <span>

#include "predictors/duration/predictor.hpp"

namespace foreload {

/// Takes a run's place in the list, the forecast made at its start, and the duration of the run
/// that had last finished then.
using OnForecast = std::function<void(std::size_t run, const DurationForecast&, double last)>;

/// Goes through the runs in order of start, and forecasts each from those that had finished by
/// then, if any had. In the end the predictor has learnt them all. A run of NaN seconds never
/// finishes.
void replay_runs(std::span<const FinishedRun> runs, DurationPredictor& predictor,
                 const OnForecast& on_forecast);

}  // namespace foreload
