#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "cli/reader/input.hpp"
#include "core/signals/models.hpp"
#include "trackers/predictors/scoring/evaluator.hpp"

namespace foreload {

/// One number for each row of a trace. NaN is "not known".
using Column = std::vector<double>;

/// The forecasts at one horizon, each on the row that it was for.
struct ForecastColumns {
  Column forecast;
  Column lower;
  Column upper;
  std::size_t first_scored = 0;  ///< the rows before it are the models' warm-up
  Evaluator evaluator = Evaluator::cumulative();
};

struct ModelRun {
  Column trend;  ///< NaN in every gap, so that nothing is scored there
  std::vector<ForecastColumns> horizons;
};

/// Is told of rows as they are done, so many at a time.
using Progress = std::function<void(std::size_t rows)>;

/// Runs the first tracker and predictor of `models` over the trace, as the agent would have, and
/// scores the forecasts that come due after the warm-up, and not before row `scored_from`.
ModelRun run_models(const Trace& trace, const Models& models, const Progress& progress = {},
                    std::size_t scored_from = 0);

/// In a trace of so many rows, the first whose forecast is scored.
std::size_t first_scored_row(std::size_t rows, std::size_t horizon);

Column values_of(const Trace& trace);

}  // namespace foreload
