#include "predictors/scoring/scorecard.hpp"

namespace foreload {
namespace {

// Forecasts less than a horizon apart share most of their error, so "recent" spans many horizons.
constexpr std::size_t least_memory = 600;
constexpr std::size_t horizons_remembered = 10;

/// Skill has no lower limit of its own, since holding still can be exactly right.
constexpr double lowest_skill = -100;

}  // namespace

Scorecard::Scorecard(std::size_t horizon_steps)
    : error_(std::max(least_memory, horizons_remembered * horizon_steps)),
      hold_error_(error_.n()),
      coverage_(error_.n()) {}

void Scorecard::add(double forecast, const std::optional<Bounds>& bounds, double held,
                    double outcome) {
  error_.add(std::abs(outcome - forecast));
  hold_error_.add(std::abs(outcome - held));
  if (bounds) coverage_.add(bounds->cover(outcome) ? 1 : 0);
}

Score Scorecard::score() const {
  Score score;
  if (error_.count() > 0) {
    score.error = error_.mean();
    score.skill = error_.mean() == hold_error_.mean()
                      ? 0
                      : std::max(lowest_skill, 1 - error_.mean() / hold_error_.mean());
  }
  if (coverage_.count() > 0) score.coverage = coverage_.mean();
  return score;
}

void Scorecard::clear() {
  error_.clear();
  hold_error_.clear();
  coverage_.clear();
}

}  // namespace foreload
