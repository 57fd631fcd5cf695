#include "trackers/predictors/duration/auto/distribution.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace foreload {
namespace {

/// Each tail begins this many runs' worth from its end of the sample.
constexpr double runs_in_tail = 1.5;

/// Or this many batches' worth, if that is more, since the runs of a batch are much alike.
constexpr double batches_in_tail = 1.5;

/// The spread assumed of a job that has run once: 90% of runs within a factor of about 3. It fades
/// with the square of the number of runs, so that a punctual job soon has tight bounds.
constexpr double first_spread = 0.5;

/// Turns a mean absolute deviation into a standard deviation, as for a normal distribution.
constexpr double to_standard_deviation = 1.25;

/// The views' weights, mixed. The shortest or longest run is an outlier if it stands further from
/// the rest than they spread (Dixon's ratio). Until another bears it out, it gets no more than an
/// even share, however recent it is.
std::vector<double> mixed_weights(std::span<const Precedent> precedents, const PerView& trust) {
  std::vector<double> mixed;
  mixed.reserve(precedents.size());
  for (const auto& [seconds, weights, finished, batch_share] : precedents) {
    mixed.push_back(std::inner_product(weights.begin(), weights.end(), trust.begin(), 0.0));
  }
  if (mixed.size() < 3) return mixed;

  const std::size_t last = mixed.size() - 1;
  const auto gap = [&](std::size_t a, std::size_t b) {
    return relative_gap(precedents[a].seconds, precedents[b].seconds);
  };
  const auto doubt = [&](double& weight) {
    weight = std::min(weight, 1 / static_cast<double>(mixed.size()));
  };
  if (gap(0, 1) > gap(1, last)) doubt(mixed.front());
  if (gap(last, last - 1) > gap(last - 1, 0)) doubt(mixed.back());

  const double total = std::accumulate(mixed.begin(), mixed.end(), 0.0);
  for (double& weight : mixed) weight /= total;
  return mixed;
}

}  // namespace

RunDistribution::RunDistribution(std::span<const Precedent> precedents, const PerView& trust) {
  std::vector<double> seconds(precedents.size());
  std::ranges::transform(precedents, seconds.begin(), &Precedent::seconds);
  fit(seconds, mixed_weights(precedents, trust));
  double batches = 0;
  for (const Precedent& each : precedents) batches += each.batch_share;
  batch_tail_ = std::min(batches_in_tail / batches, 0.5);
}

RunDistribution::RunDistribution(std::span<const double> outcomes) {
  fit(outcomes, std::vector(outcomes.size(), 1 / static_cast<double>(outcomes.size())));
}

void RunDistribution::fit(std::span<const double> seconds, std::span<const double> weights) {
  steps_.reserve(weights.size());
  double share = 0;
  double squared_weights = 0;  // 1 / the number of runs that the sample is worth
  for (std::size_t i = 0; i < weights.size(); ++i) {
    share += weights[i];
    squared_weights += weights[i] * weights[i];
    steps_.push_back({seconds[i], share});
  }
  tail_ = std::min(runs_in_tail * squared_weights, 0.5);

  const double centre = median();
  double mean_gap = 0;
  for (std::size_t i = 0; i < weights.size(); ++i) {
    mean_gap += weights[i] * relative_gap(seconds[i], centre);
  }
  const auto runs = static_cast<double>(steps_.size());
  spread_ = to_standard_deviation * mean_gap + first_spread / (runs * runs);
}

double RunDistribution::quantile(double share, double tail) const {
  const double tail_factor = std::pow(std::max(tail / std::min(share, 1 - share), 1.0), spread_);
  return share < 0.5 ? sample_quantile(share) / tail_factor : sample_quantile(share) * tail_factor;
}

double RunDistribution::sample_quantile(double share) const {
  const auto step = std::ranges::lower_bound(steps_, share, {}, &Step::share);
  // Rounding can leave the weights just short of 1.
  return step == steps_.end() ? steps_.back().seconds : step->seconds;
}

}  // namespace foreload
