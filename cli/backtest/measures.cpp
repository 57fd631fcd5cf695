#include "cli/backtest/measures.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/report/table.hpp"
#include "core/stats/local_level.hpp"
#include "core/stats/summary.hpp"
#include "trackers/tracker.hpp"

namespace foreload {
namespace {

constexpr std::size_t max_tracker_delay = 120;

/// A ratio to a number this small a share of the series' usual size says only that it is near 0.
constexpr double practically_zero = 1e-3;

double mean_size(const Column& values) {
  Mean size;
  for (const double value : values) size.add(std::abs(value));
  return size.value();
}

/// The mean of `|value - reference| / |reference|` from row `first` on.
double mean_relative_difference(const Column& values, const Column& reference, std::size_t first) {
  const double least = practically_zero * mean_size(reference);
  Mean mean;
  for (std::size_t row = first; row < values.size(); ++row) {
    const double size = std::abs(reference[row]);
    if (size > least) mean.add(std::abs(values[row] - reference[row]) / size);
  }
  return mean.value();
}

/// How many rows late `follower` is: the shift of `leader`, up to `max_shift`, that it is nearest
/// to.
double delay_of(const Column& follower, const Column& leader, std::size_t first,
                std::size_t max_shift) {
  constexpr std::size_t max_rows_compared = 2000;
  constexpr std::size_t max_shifts_tried = 400;
  first = std::max(first, max_shift);
  double best_distance = HUGE_VAL;
  double best_shift = NAN;
  for (std::size_t shift = 0; shift <= max_shift; shift += 1 + max_shift / max_shifts_tried) {
    Mean distance;
    for (std::size_t row = first; row < leader.size();
         row += 1 + leader.size() / max_rows_compared) {
      distance.add(std::abs(follower[row] - leader[row - shift]));
    }
    if (distance.value() < best_distance) {
      best_distance = distance.value();
      best_shift = static_cast<double>(shift);
    }
  }
  return best_shift;
}

}  // namespace

Column hindsight_trend(const Trace& trace) {
  return smooth_local_level(values_of(trace), wander_like_ema(Tracker::default_window));
}

double noise_index(const Column& values, const Column& ideal) {
  return mean_relative_difference(values, ideal, 0);
}

TrackerMeasures measure_tracker(const Column& trend, const Column& ideal) {
  Mean distance;
  for (std::size_t row = 0; row < trend.size(); ++row)
    distance.add(std::abs(trend[row] - ideal[row]));
  return {.distance = distance.value(),
          .relative_distance = distance.value() / mean_size(ideal),
          .delay = delay_of(trend, ideal, 0, std::min(max_tracker_delay, trend.size() / 4)),
          .noise_index = noise_index(trend, ideal)};
}

PredictorMeasures measure_predictor(const Column& trend, const ForecastColumns& due,
                                    std::size_t horizon_steps) {
  if (due.evaluator.count() == 0) return {};
  const std::size_t first = due.first_scored;
  return {.scores = due.evaluator,
          .relative_error = mean_relative_difference(due.forecast, trend, first),
          .delay = delay_of(due.forecast, trend, first, std::min(first, 2 * horizon_steps + 30))};
}

std::string score_note(const Evaluator& scores) {
  return fmt::format("skill {}, covered {}", percent(1 - scores.against_best_naive()),
                     percent(scores.coverage()));
}

}  // namespace foreload
