#pragma once

#include <span>
#include <vector>

#include "trackers/predictors/duration/auto/precedent.hpp"

namespace foreload {

/// The distribution of the next run: its precedents, weighted, with Pareto tails added.
///
/// A sample worth `n` runs says little of what happens less often than about once in `n`. So within
/// `tail = 1.5 / n` of either end, a quantile is moved outwards by a factor of
///
///     (tail / the share of runs beyond it) ^ spread
///
/// where `spread` is the typical relative gap between a precedent and the median. With few runs
/// that widens all the bounds. With many it touches only the extremes.
class RunDistribution {
 public:
  /// There is at least one precedent, and the views' shares of `trust` sum to 1.
  RunDistribution(std::span<const Precedent> precedents, const PerView& trust);

  /// Of equally likely durations, shortest first. There is at least one.
  explicit RunDistribution(std::span<const double> outcomes);

  [[nodiscard]] double median() const { return sample_quantile(0.5); }
  [[nodiscard]] double quantile(double share) const { return quantile(share, tail_); }

  /// With tails as if each batch were one run.
  [[nodiscard]] double quantile_of_batches(double share) const {
    return quantile(share, batch_tail_);
  }

 private:
  struct Step {
    double seconds;
    double share;  ///< the weight of this precedent and all before it
  };

  void fit(std::span<const double> seconds, std::span<const double> weights);
  [[nodiscard]] double quantile(double share, double tail) const;
  [[nodiscard]] double sample_quantile(double share) const;

  std::vector<Step> steps_;
  double tail_ = 0;
  double batch_tail_ = 0;
  double spread_ = 0;
};

}  // namespace foreload
