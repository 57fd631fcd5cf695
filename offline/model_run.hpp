#pragma once

#include <cstddef>
#include <functional>
#include <vector>

#include "offline/reader/input.hpp"
#include "predictors/models.hpp"

namespace foreload {

/// One number for each row of a trace. NaN is "not known".
using Column = std::vector<double>;

/// The forecasts at one horizon, each on the row that it foretold.
struct DueForecasts {
  Column forecast;
  Column lower;
  Column upper;
  Column held;  ///< the trend when the forecast was made
};

struct ModelRun {
  Column trend;  ///< NaN in every gap, so that nothing is scored there
  std::vector<DueForecasts> horizons;
};

/// Is told of rows as they are done, so many at a time.
using Progress = std::function<void(std::size_t rows)>;

/// Runs the first tracker and predictor of `models` over the trace, as the agent would have.
ModelRun run_models(const Trace& trace, const Models& models, const Progress& progress = {});

Column values_of(const Trace& trace);

}  // namespace foreload
