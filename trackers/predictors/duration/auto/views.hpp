#pragma once

#include <array>
#include <cmath>
#include <cstddef>

#include "trackers/predictors/duration/predictor.hpp"

namespace foreload {

/// Where a start falls in the local calendar.
struct Occasion {
  static constexpr unsigned quarters_in_day = 96;

  explicit Occasion(const Start& start) : time(start.time) {
    constexpr double hour = 3600;
    // No clock is more than 14 hours ahead of UTC, so this finds the date without knowing the zone.
    const double midnight = start.time - start.time_of_day;
    const double date = std::floor((midnight + 14 * hour) / (24 * hour));
    weekday = static_cast<int>(std::fmod(date, 7));
    quarter = static_cast<unsigned>(4 * start.time_of_day / hour) % quarters_in_day;
  }

  double time;
  int weekday;
  unsigned quarter;  ///< of an hour, from midnight
};

/// One opinion of which past runs the next will resemble: the last few that are alike in one way.
struct RunView {
  enum Likeness : std::size_t {
    any,
    close_in_time,
    other_batch,
    same_quarter,
    same_hour,
    same_weekday,
    same_hour_and_weekday,
    count,
  };

  Likeness likeness;
  double memory;  ///< A run's weight fades by a factor of e over about this many later, like runs.
};

/// Each is right about some kind of job.
inline constexpr auto run_views = std::to_array<RunView>({
    {RunView::any, 2},                    // It has just changed.
    {RunView::any, 6},                    // It wanders.
    {RunView::any, 25},                   // It wanders slowly.
    {RunView::any, 150},                  // It is steady, however noisy.
    {RunView::close_in_time, 25},         // It comes in bursts, each with its own pace.
    {RunView::other_batch, 40},           // It comes in batches, and one says little of the next.
    {RunView::same_quarter, 3},           // It meets another job at the same time each day.
    {RunView::same_hour, 12},             // It is slow in office hours.
    {RunView::same_weekday, 6},           // It is a nightly backup, and a full one on Sundays.
    {RunView::same_hour_and_weekday, 6},  // It is slow in office hours, but not at weekends.
});

/// One number for each view.
using PerView = std::array<double, run_views.size()>;

/// How alike two starts are in each way, up to 1. The first is one of a batch of this size. It is
/// never quite 0, so that a view with no like run to go by falls back on the closest in time.
inline std::array<double, RunView::count> likenesses(const Occasion& a, const Occasion& b,
                                                     std::size_t batch_size) {
  constexpr double faint = 1e-6;
  constexpr double close_seconds = 3600;
  const double closeness = close_seconds / (close_seconds + std::abs(a.time - b.time));
  const double unlike = faint * closeness;
  const bool hour = a.quarter / 4 == b.quarter / 4;
  const bool weekday = a.weekday == b.weekday;

  std::array<double, RunView::count> likeness{};
  likeness[RunView::any] = 1;
  likeness[RunView::close_in_time] = closeness;
  likeness[RunView::other_batch] = 1 / static_cast<double>(batch_size);
  likeness[RunView::same_quarter] = a.quarter == b.quarter ? 1 : unlike;
  likeness[RunView::same_hour] = hour ? 1 : unlike;
  likeness[RunView::same_weekday] = weekday ? 1 : unlike;
  likeness[RunView::same_hour_and_weekday] = hour && weekday ? 1 : unlike;
  return likeness;
}

}  // namespace foreload
