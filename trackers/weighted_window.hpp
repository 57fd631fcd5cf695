#pragma once

#include <vector>

#include "core/stats/delay_line.hpp"
#include "trackers/tracker.hpp"

namespace foreload {

/// A trend that is a fixed weighted sum of the last samples.
/// The sum is taken afresh at each step, so one huge sample leaves no rounding error behind.
class WeightedWindow final : public Tracker {
 public:
  /// `weights` sum to 1, and the first is the newest sample's.
  explicit WeightedWindow(std::vector<double> weights);

  double update(double sample) override;
  void reset() override { samples_.clear(); }
  [[nodiscard]] std::size_t window() const override { return weights_.size(); }
  [[nodiscard]] Projection project(std::size_t steps) const override;

 private:
  /// The weight of the sample of this age, once `count` samples have been seen.
  [[nodiscard]] double weight(std::size_t age, std::size_t count) const;

  std::vector<double> weights_;
  DelayLine<double> samples_;
};

}  // namespace foreload
