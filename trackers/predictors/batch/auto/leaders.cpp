#include "trackers/predictors/batch/auto/leaders.hpp"

#include <algorithm>
#include <numeric>

#include "core/stats/summary.hpp"

namespace foreload::batch_auto {
namespace {

constexpr std::size_t neighbours = 16;
constexpr std::size_t max_lag = 12;

/// The search looks at this many of the latest steps.
constexpr std::size_t min_steps = 4 * max_lag;
constexpr std::size_t max_steps = 512;

/// Moves are capped at this many times their mean size, so that one shared spike proves nothing.
constexpr double max_move = 3;

/// A correlation must be this many standard errors from 0, as some 200 are tried for each series.
constexpr double min_significance = 4.5;

/// The gain is fitted to moves over this many steps, which noise biases less than single ones.
constexpr std::size_t gain_stride = 8;

/// The changes from step to step, capped, centred and scaled to unit length. A gap is no change.
std::vector<double> unit_moves(std::span<const double> means) {
  std::vector<double> moves(means.size() - 1);
  Mean size;
  for (std::size_t t = 0; t < moves.size(); ++t) {
    moves[t] = means[t + 1] - means[t];
    size.add(std::abs(moves[t]));
  }
  for (double& move : moves) move = std::clamp(move / size.value(), -max_move, max_move);
  const double centre = mean_of(moves);
  for (double& move : moves) move = std::isnan(move) ? 0 : move - centre;
  const double length =
      std::sqrt(std::inner_product(moves.begin(), moves.end(), moves.begin(), 0.0));
  for (double& move : moves) move = length > 0 ? move / length : 0;
  return moves;
}

double correlation(std::span<const double> follower, std::span<const double> leader,
                   std::size_t lag) {
  const auto later = follower.subspan(lag);
  return std::transform_reduce(later.begin(), later.end(), leader.begin(), 0.0);
}

/// By least squares. NaN if gaps leave nothing to fit.
double fit_gain(std::span<const double> follower, std::span<const double> leader, std::size_t lag) {
  double products = 0;
  double squares = 0;
  for (std::size_t t = lag + gain_stride; t < follower.size(); ++t) {
    const double cause = leader[t - lag] - leader[t - lag - gain_stride];
    const double effect = follower[t] - follower[t - gain_stride];
    if (std::isnan(cause + effect)) continue;
    products += cause * effect;
    squares += cause * cause;
  }
  return products / squares;
}

}  // namespace

std::vector<std::optional<Leader>> find_leaders(std::span<const Means> window) {
  std::vector<std::optional<Leader>> leaders(window.size());
  if (window.size() < 2 || window.front().size() < min_steps) return leaders;
  const std::size_t steps = std::min(window.front().size(), max_steps);
  const auto recent = [&](std::size_t column) { return std::span(window[column]).last(steps); };

  std::vector<std::vector<double>> moves(window.size());
  for (std::size_t i = 0; i < window.size(); ++i) moves[i] = unit_moves(recent(i));

  const std::size_t neighbourhood = std::min(neighbours + 1, window.size());
  for (std::size_t i = 0; i < window.size(); ++i) {
    const std::size_t first =
        std::min(i - std::min(i, neighbours / 2), window.size() - neighbourhood);
    double best = min_significance / std::sqrt(static_cast<double>(steps));
    for (std::size_t column = first; column < first + neighbourhood; ++column) {
      for (std::size_t lag = 1; lag <= max_lag && column != i; ++lag) {
        const double strength = std::abs(correlation(moves[i], moves[column], lag));
        if (strength <= best) continue;
        const double gain = fit_gain(recent(i), recent(column), lag);
        if (!(std::abs(gain) <= max_magnitude * max_magnitude)) continue;
        best = strength;
        leaders[i] = {column, lag, gain};
      }
    }
  }
  return leaders;
}

}  // namespace foreload::batch_auto
