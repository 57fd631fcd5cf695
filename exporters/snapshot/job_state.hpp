#pragma once

#include <memory>
#include <string>
#include <vector>

#include "core/runtime/clock.hpp"
#include "core/text/duration.hpp"
#include "trackers/predictors/duration/predictor.hpp"

namespace foreload {

/// One job's finished values.
struct JobState {
  std::string name;
  double level = 0;
  std::size_t runs = 0;  ///< that are kept, and finished well
  std::optional<double> last{};
  std::optional<DurationForecast> next{};  ///< of a run that starts now
  std::optional<Bounds> bounds{};          ///< of that forecast
  Score score{};

  std::size_t running = 0;
  std::optional<Instant> began{};     ///< of the run that has been going longest
  std::optional<double> remaining{};  ///< of that run
  std::optional<Bounds> remaining_bounds{};
  Instant overdue_at = Instant::max();  ///< when a run first outlasts its upper bound
};

/// In order of name.
using JobStates = std::vector<std::shared_ptr<const JobState>>;

}  // namespace foreload
