#pragma once

// How good a trend or a forecast was. A measure that the data cannot give is NaN.

#include <cmath>

#include "cli/backtest/model_run.hpp"

namespace foreload {

/// The trend in hindsight: a smoother that sees both ways, on the time scale of the default
/// trackers. It stands in for the ideal trend where the user gives none.
Column hindsight_trend(const Trace& trace);

/// The mean of `|value - ideal| / |ideal|`. Casolari, Andreolini and Colajanni's noise index.
double noise_index(const Column& values, const Column& ideal);

/// They find a series too noisy to predict above this index.
constexpr double too_noisy = 0.3;

struct TrackerMeasures {
  double distance = NAN;           ///< mean `|trend - ideal|`
  double relative_distance = NAN;  ///< the same, over the mean `|ideal|`
  double delay = NAN;              ///< in steps
  double noise_index = NAN;
};

TrackerMeasures measure_tracker(const Column& trend, const Column& ideal);

struct PredictorMeasures {
  Evaluator scores = Evaluator::cumulative();
  double relative_error = NAN;  ///< mean `|error / trend|`, where the trend is not 0
  double delay = NAN;           ///< in steps; that of holding still is the horizon
};

PredictorMeasures measure_predictor(const Column& trend, const ForecastColumns& due,
                                    std::size_t horizon_steps);

/// For the corner of a chart.
std::string score_note(const Evaluator& scores);

}  // namespace foreload
