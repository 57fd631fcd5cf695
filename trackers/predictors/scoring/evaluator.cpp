#include "trackers/predictors/scoring/evaluator.hpp"

namespace foreload {
namespace {

/// Skill has no lower limit of its own, since a naive guess can be exactly right.
constexpr double min_skill = -100;

/// Rounding is no error, or it would decide the skill on a constant signal.
double absolute_error(double forecast, double outcome) {
  const double error = std::abs(outcome - forecast);
  return error > 1e-13 * std::abs(outcome) ? error : 0;
}

}  // namespace

void Evaluator::add(const IssuedForecast& forecast, double outcome) {
  if (std::isnan(outcome)) return;
  error_.add(absolute_error(forecast.value, outcome));
  for (std::size_t i = 0; i < naive_errors_.size(); ++i)
    naive_errors_[i].add(absolute_error(forecast.naive[i], outcome));
  if (forecast.bounds) coverage_.add(forecast.bounds->cover(outcome) ? 1 : 0);
}

Score Evaluator::score() const {
  Score score;
  if (error_.count() > 0) {
    const double error = error_.mean();
    const double naive = naive_errors_[best_naive()].mean();
    score.error = error;
    score.skill = error == naive ? 0 : std::max(min_skill, 1 - error / naive);
    score.beats_no_change = error < naive_errors_.front().mean();
  }
  if (coverage_.count() > 0) score.coverage = coverage_.mean();
  return score;
}

double Evaluator::against_naive(std::size_t guess) const {
  const double naive = naive_errors_[guess].mean();
  return naive > 0 ? error_.mean() / naive : NAN;
}

std::size_t Evaluator::best_naive() const {
  return static_cast<std::size_t>(std::ranges::min_element(naive_errors_, {}, &FadingMean::mean) -
                                  naive_errors_.begin());
}

}  // namespace foreload
