#pragma once

#include <cstddef>
#include <vector>

#include "trackers/predictors/duration/auto/precedent.hpp"
#include "trackers/predictors/duration/auto/views.hpp"
#include "trackers/predictors/duration/predictor.hpp"

namespace foreload {

/// A bounded sample of a job's runs: all the latest, and older ones from every time of day.
class RunMemory {
 public:
  void add(const FinishedRun& run);

  /// The size of the batch that a run with this start belongs to, counting that run.
  [[nodiscard]] std::size_t batch_size(const Start& start) const;

  /// The runs, shortest first, as precedents for one that begins at `start`. Each view's weights
  /// sum to 1. It is empty if no run had ended by `known_by`. One that ended later counts only as
  /// having lasted until the start, as do those that are running.
  [[nodiscard]] std::vector<Precedent> precedents(const Start& start, double known_by,
                                                  Running running = {}) const;

 private:
  struct Run {
    double seconds;
    double end;
    Occasion start;
  };

  /// What was known of them then, newest first. The end of one that had not ended is infinite.
  [[nodiscard]] std::vector<Run> known_runs(const Start& start, double known_by,
                                            Running running) const;
  [[nodiscard]] std::vector<Run>::const_iterator next_to_evict() const;

  /// In order of start. In order of end, the newest of a batch would be its shortest.
  std::vector<Run> runs_;
};

}  // namespace foreload
