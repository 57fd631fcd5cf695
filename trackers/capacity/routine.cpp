#include "trackers/capacity/routine.hpp"

#include "core/stats/gaps.hpp"

namespace foreload {
namespace {

/// A job that mostly reaches the limit comes at least this near on its other runs.
constexpr double routine_share = 0.85;

/// Whether it touched the limit from the start, and does so about as often now.
bool is_steady(std::span<const double> highs, double limit, std::size_t span) {
  const auto touches = [&](std::span<const double> part) {
    return static_cast<double>(
        std::ranges::count_if(part, [&](double high) { return high >= limit; }));
  };
  const double first = touches(highs.first(span));
  const double last = touches(highs.last(span));
  return first > 0 && last > 0 && last <= 1.5 * first + 2;
}

/// For each age within the period, whether at least half of the cycles came near the limit within
/// `slack` steps of it.
std::vector<bool> routine_ages(std::span<const double> highs, double limit, std::size_t period,
                               std::size_t slack) {
  const std::size_t cycles = highs.size() / period;
  std::vector<bool> routine(period);
  for (std::size_t age = 0; age < period; ++age) {
    std::size_t near = 0;
    for (std::size_t cycle = 0; cycle < cycles; ++cycle) {
      const std::size_t at = highs.size() - 1 - cycle * period - age;
      const std::size_t first = at - std::min(at, slack);
      const auto around = highs.subspan(first, std::min(at + slack + 1, highs.size()) - first);
      near +=
          std::ranges::any_of(around, [&](double high) { return high >= routine_share * limit; })
              ? 1U
              : 0U;
    }
    routine[age] = 2 * near >= cycles;
  }
  return routine;
}

}  // namespace

std::optional<PeakHistory> without_routine(const PeakHistory& history, double limit) {
  const ForecastRequest clock{history.timeline.step};
  const std::size_t day = clock.steps_in(std::chrono::days(1));
  const std::span<const double> highs(
      std::ranges::find_if(history.extremes, [](double x) { return !std::isnan(x); }),
      history.extremes.end());
  if (day < 8 || highs.size() < 3 * day) return std::nullopt;
  if (!is_steady(highs, limit, std::min(7 * day, highs.size() / 2))) return std::nullopt;

  PeakHistory rest = history;
  const std::size_t slack = std::max<std::size_t>(1, clock.steps_in(std::chrono::hours(1)));
  std::size_t hidden = 0;
  for (const std::size_t period : {day, 7 * day}) {
    if (highs.size() < 3 * period) break;
    const std::vector<bool> routine = routine_ages(highs, limit, period, slack);
    for (std::size_t age = 0; age < highs.size(); ++age) {
      double& high = rest.extremes[rest.extremes.size() - 1 - age];
      if (!routine[age % period] || std::isnan(high)) continue;
      high = NAN;
      ++hidden;
    }
  }
  // What is near its limit most of the time is short of room.
  if (hidden == 0 || 2 * hidden > highs.size() || std::isnan(newest_in(rest.extremes)))
    return std::nullopt;
  if (std::isnan(rest.extremes.back())) rest.present = newest_in(rest.extremes);
  return rest;
}

}  // namespace foreload
