#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <vector>

#include "core/signals/signal.hpp"
#include "core/stats/summary.hpp"
#include "core/text/duration.hpp"

namespace foreload {

/// Cuts time into equal steps. Step 0 begins at `origin`, in Unix seconds.
struct StepGrid {
  double origin = 0;
  Seconds length{};

  [[nodiscard]] std::int64_t index_of(double time) const {
    constexpr double limit = 1e18;
    return static_cast<std::int64_t>(
        std::clamp(std::floor((time - origin) / length.count()), -limit, limit));
  }
};

/// A summary of the samples in one step. The figures are NaN if it had none.
struct Step {
  std::int64_t index = 0;
  double mean = NAN;
  double low = NAN;
  double high = NAN;
};

/// Turns samples into steps. A step is whole once its time has passed, however few its samples.
class Downsampler {
 public:
  explicit Downsampler(StepGrid grid) : grid_(grid) {}

  /// Returns the step that this sample closes by lying outside it. A NaN only moves time on.
  std::optional<Step> add(Sample sample);

  /// The step of the newest sample, so far.
  [[nodiscard]] std::optional<Step> open_step() const {
    return started_ ? std::optional(open_) : std::nullopt;
  }

  /// Of the samples in that step.
  [[nodiscard]] std::size_t open_count() const { return mean_.count(); }

 private:
  StepGrid grid_;
  bool started_ = false;
  Step open_;
  Mean mean_;
};

/// A sample for each step that has any, at the step's start. The samples are oldest first.
std::vector<Sample> means_over(std::span<const Sample> samples, Seconds step);

/// How many steps there are from this time's to the grid's origin; at least one.
inline std::size_t steps_before_origin(double time, StepGrid grid) {
  return static_cast<std::size_t>(std::max<std::int64_t>(1, -grid.index_of(time)));
}

/// One figure for each of the last `count` steps before the grid's origin. The samples are oldest
/// first.
std::vector<double> summarise_steps(std::span<const Sample> samples, StepGrid grid,
                                    std::size_t count, double Step::*figure = &Step::mean);

}  // namespace foreload
