#pragma once

#include <cstddef>
#include <vector>

#include "predictors/duration/auto/precedent.hpp"
#include "predictors/duration/auto/views.hpp"
#include "predictors/duration/predictor.hpp"

namespace foreload {

/// A bounded sample of a job's runs: all the latest, and older ones from every time of day.
class RunMemory {
 public:
  void add(const FinishedRun& run);

  /// Multiplies every remembered duration.
  void scale(double factor);

  /// The runs, shortest first, as precedents for one that begins at `start`. Each view's weights
  /// sum to 1, and go only to runs that had ended by `known_by`. It is empty if none had.
  [[nodiscard]] std::vector<Precedent> precedents(const Start& start, double known_by) const;

 private:
  struct Run {
    double seconds;
    double end;
    std::size_t rank;  ///< its place by duration, kept so that nothing needs sorting
    Occasion start;
  };

  [[nodiscard]] std::vector<Run>::const_iterator next_to_evict() const;

  std::vector<Run> runs_;  ///< in the order in which they ended
};

}  // namespace foreload
