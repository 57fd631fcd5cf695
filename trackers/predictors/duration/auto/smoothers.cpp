#include "trackers/predictors/duration/auto/smoothers.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace foreload {
namespace {

constexpr std::size_t hours_in_week = std::size_t{7} * 24;

/// A profile's cell is a mean of at most about this many runs.
constexpr double profile_memory = 16;
constexpr double base_rate = 0.15;

/// With fewer runs than this, or with more than this share of the rival's error, it may be luck.
constexpr std::size_t min_scored = 12;
constexpr double max_error_share = 0.92;

/// No error counts for more than a factor of e, so that an outlier is soon forgotten.
constexpr double max_error = 1;

}  // namespace

Smoothers::Smoothers()
    : profiles_{std::vector<Cell>(1), std::vector<Cell>(Occasion::quarters_in_day),
                std::vector<Cell>(hours_in_week)} {
  constexpr auto rates = std::to_array<std::pair<double, double>>(
      {{0.02, 0}, {0.15, 0.01}, {0.4, 0.05}, {0.7, 0.3}, {1, 0}});
  for (const Season season : {none, day, week}) {
    for (const auto& [level, slope] : rates) smoothers_.push_back({season, level, slope});
  }
}

std::size_t Smoothers::cell_of(Season season, const Start& start) {
  const Occasion occasion(start);
  if (season == day) return occasion.quarter;
  const auto weekday = static_cast<std::size_t>(occasion.weekday + 7) % 7;
  return season == week ? 24 * weekday + occasion.quarter / 4 : 0;
}

double Smoothers::offset_at(Season season, const Start& start) const {
  return profiles_[season][cell_of(season, start)].offset;
}

void Smoothers::learn(const FinishedRun& run, double rival) {
  // Runs that overlap end shortest first, which would look like growth. They count as lost.
  if (run.start.time < last_end_ || run.seconds <= 0 || rival <= 0) {
    for (Smoother& each : smoothers_) each.error.add(1.5 * rival_error_.mean());
    return;
  }
  const bool first = std::isinf(std::exchange(last_end_, run.start.time + run.seconds));
  const double logarithm = std::log(run.seconds);
  if (first) base_.fill(logarithm);
  rival_error_.add(std::min(std::abs(logarithm - std::log(rival)), max_error));

  for (Smoother& each : smoothers_) {
    if (first) each.trend.level = logarithm;
    const Cell& cell = profiles_[each.season][cell_of(each.season, run.start)];
    const double error = logarithm - each.trend.forecast() - cell.offset;
    each.error.add(std::min(std::abs(error), max_error));
    each.errors.push(static_cast<float>(error));
    // A new cell of the profile takes the whole error.
    const bool new_cell = each.season != none && cell.count == 0;
    each.trend.correct(new_cell ? 0 : std::clamp(error, -max_error, max_error), each.level_rate,
                       each.slope_rate);
  }
  for (const Season season : {day, week}) learn_profile(season, run.start, logarithm);
}

void Smoothers::learn_profile(Season season, const Start& start, double logarithm) {
  Cell& cell = profiles_[season][cell_of(season, start)];
  const double error = logarithm - base_[season] - cell.offset;
  if (cell.count > 0) base_[season] += base_rate * error;
  cell.count = std::min(cell.count + 1, profile_memory);
  cell.offset += (logarithm - base_[season] - cell.offset) / cell.count;
}

std::vector<double> Smoothers::outcomes(const Start& start) const {
  const Smoother& best = *std::ranges::min_element(
      smoothers_, {}, [](const Smoother& each) { return each.error.mean(); });
  if (best.errors.size() < min_scored || best.error.mean() >= max_error_share * rival_error_.mean())
    return {};

  std::vector<double> outcomes(best.errors.size());
  for (std::size_t age = 0; age < outcomes.size(); ++age) outcomes[age] = best.errors.ago(age);
  std::ranges::sort(outcomes);
  const double shift =
      best.trend.forecast() + offset_at(best.season, start) - outcomes[(outcomes.size() - 1) / 2];
  for (double& each : outcomes) each = std::min(std::exp(each + shift), max_magnitude);
  return outcomes;
}

}  // namespace foreload
