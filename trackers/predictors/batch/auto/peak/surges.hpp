#pragma once

#include "trackers/predictors/batch/auto/peak/features.hpp"

namespace foreload::batch_auto {

/// A launch, a campaign or a failed neighbour lifts a load above anything in its history, and
/// nothing in that history foretells it. Such surges come as a Poisson process, and each multiplies
/// the usual peak by a factor whose logarithm has a Weibull distribution.
class Surges {
 public:
  Surges() = default;
  Surges(const History& history, const PeakFeatures& features);

  /// The chance that within so many steps one takes a usual peak of `usual` to `limit`.
  [[nodiscard]] float chance(float limit, float usual, Index steps) const;

  /// Hardly any takes it further than this.
  [[nodiscard]] float bound(float usual) const;

 private:
  float zero_ = 0;
  float per_step_ = 0;
};

}  // namespace foreload::batch_auto
