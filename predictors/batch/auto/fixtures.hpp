#pragma once

#include <vector>

#include "predictors/batch/auto/calendar.hpp"
#include "predictors/batch/predictor.hpp"

namespace foreload::batch_auto {

/// A departure from the usual that keeps to the clock: a nightly backup, a quiet weekend.
///
/// Fixtures are too small a part of the time to decide which expert has the best record, yet
/// missing one is a large error. So they are taken out of the history, and put back afterwards.
struct Fixture {
  double period = 1;
  Means effect;  ///< over the period that follows the history

  [[nodiscard]] double at(std::size_t ahead) const { return effect[phase_of(ahead, period)]; }
};

/// Finds the fixtures of a series, and removes them from it.
std::vector<Fixture> extract_fixtures(Means& means, const Calendar& calendar);

}  // namespace foreload::batch_auto
