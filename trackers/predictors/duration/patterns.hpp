#pragma once

// The steps of Liu, Chen, Liu and Yang's method, each as a function of the one before.

#include <span>
#include <vector>

#include "core/stats/segment.hpp"
#include "core/stats/summary.hpp"
#include "core/text/duration.hpp"
#include "core/text/spec.hpp"
#include "trackers/predictors/duration/predictor.hpp"

namespace foreload {

struct PatternSettings {
  static constexpr std::size_t min_pattern = 3;

  double m = 15;  ///< the percentage of the mean within which three deviations must lie
  std::size_t latest = 4;
  std::size_t k = 0;  ///< 0 to choose it
  Seconds unit = std::chrono::minutes(15);

  /// Throws Error.
  static PatternSettings from(Spec& spec);
};

/// The runs, folded by the time of day at which they started.
class DailyUnits {
 public:
  explicit DailyUnits(Seconds unit);

  void add(const FinishedRun& run);

  /// The mean of each unit that has had a run.
  [[nodiscard]] std::vector<double> representative() const;

  /// When each of those units begins, in seconds of the day.
  [[nodiscard]] std::vector<double> times() const;

 private:
  Seconds unit_;
  std::vector<Mean> units_;
};

/// `m% * mean / 3`.
double max_sdev(double mean, double m);

/// By K-MaxSDev.
Segments segments_of(std::span<const double> representative, const PatternSettings& settings);

struct Pattern {
  Segment units;
  double mean = 0;
  double sdev = 0;
  /// What comes next, round the clock: a pattern's first value, or a shorter segment's mean.
  double turning_point = 0;
};

/// The segments that are long enough to be patterns.
std::vector<Pattern> valid_patterns(std::span<const double> representative,
                                    const Segments& segments);

struct NormalRun {
  double mean = 0;
  double sdev = 0;
};

/// The next run, by the paper's three cases. `latest` is oldest first, and not empty.
NormalRun match(std::span<const double> latest, std::span<const Pattern> patterns, double max_sdev);

}  // namespace foreload
