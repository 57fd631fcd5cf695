#pragma once

#include "cli/reader/input.hpp"
#include "trackers/predictors/batch/timeline.hpp"

namespace foreload {

/// With the samples' own spacing for its step. There is at least one trace.
Timeline timeline_of(std::span<const Trace> traces);

/// The series of one input, as means over the same steps. Old steps are left out if there are over
/// `Timeline::max_steps`, or `Table::max_samples` in all.
struct Grid : Timeline {
  std::string file;
  double end = 0;  ///< the Unix time of the step after the last sample's
  std::vector<std::string> names{};
  std::vector<Means> series{};
  std::vector<Dimension> dimensions{};
  std::vector<SeriesUnit> units{};
  std::vector<Range> ranges{};
  std::optional<CalendarMonths> months{};  ///< if those are its steps

  /// With a step, the steps fall on its multiples. Without, they continue the input's own spacing,
  /// or its months, from its last sample. A last step that is only partly filled is a gap.
  /// A series with no value in the steps that are kept is left out.
  /// Throws Error if that leaves none.
  static Grid of(std::span<const Trace> traces, std::optional<Seconds> step, const Log& log);

  [[nodiscard]] std::size_t steps() const { return series.front().size(); }

  /// For a forecast from its end.
  [[nodiscard]] ForecastRequest request(std::size_t ahead, double level) const {
    return {step, ahead, level, end, zone.get()};
  }

  /// Counted from the first; those from `steps()` on are to come.
  [[nodiscard]] double time_of(std::size_t index) const;
};

}  // namespace foreload
