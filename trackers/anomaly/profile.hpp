#pragma once

#include <cstdint>
#include <deque>

#include "core/stats/fading_mean.hpp"
#include "core/stats/summary.hpp"
#include "core/text/duration.hpp"
#include "trackers/anomaly/margins.hpp"

namespace foreload {

/// What is usual at each time of the day and the week, from three weeks of quarter-hour means.
/// Times are seconds on the local clock.
///
///     daily  = the median of the last seven days at this time
///     weekly = the median of the last three weeks, with `daily` for a week that is missing
///     usual  = flat, daily and weekly, weighted by how little each has erred
class WeeklyProfile {
 public:
  explicit WeeklyProfile(Seconds step);

  /// Call it with each sample's time, before the others.
  void advance_to(double time);

  /// It does not depend on the present quarter hour's samples. NaN until there has been one before.
  [[nodiscard]] double usual_at(double time) const;

  /// How far samples habitually stray around the present time of day or week, as a job's do whose
  /// start varies.
  [[nodiscard]] Margins habit() const { return habit_; }

  /// How far above what was expected they have gone around this time on nearly every day.
  [[nodiscard]] double daily_excess() const { return daily_excess_; }

  /// `error` is the value less what was expected of it. An incident's values reach only the
  /// medians, which one odd day cannot move.
  void learn(double value, double error, bool is_incident);

 private:
  struct Bin {
    float mean = NAN;
    float below = 0;  ///< the worst errors
    float above = 0;
  };

  struct Habit {
    double at_times = 0;
    double nearly_always = 0;
  };

  struct Guesses {
    double flat = NAN;
    double daily = NAN;
    double weekly = NAN;
  };

  [[nodiscard]] Bin past(std::int64_t bin) const;
  [[nodiscard]] Guesses guesses_for(std::int64_t bin) const;
  [[nodiscard]] double usual_in(std::int64_t bin) const;
  [[nodiscard]] Habit habit_of(float Bin::*side, Seconds reach) const;
  [[nodiscard]] double worst_in_this_bin(float Bin::*side) const;
  void close_bin();

  double step_;
  std::int64_t bins_in_day_;
  double width_;
  std::deque<Bin> bins_;  ///< they end just before the open one
  std::int64_t open_ = 0;
  Mean open_mean_;
  Margins open_errors_;
  bool open_has_incident_ = false;

  FadingMean flat_;
  FadingMean flat_error_;
  FadingMean daily_error_;
  FadingMean weekly_error_;
  double usual_ = NAN;  ///< in the open bin
  double slope_ = 0;    ///< over one bin
  Margins habit_;
  double daily_excess_ = 0;
};

}  // namespace foreload
