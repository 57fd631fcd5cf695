#pragma once

#include "trackers/predictors/batch/auto/mixture_head.hpp"

namespace foreload::training {

/// A sum of log losses of a mixture, and its gradient. Log losses weigh all scales alike, so one
/// wild series cannot take over.
class MixtureLoss {
 public:
  using PerKernel = batch_auto::PerKernel;
  using Mixture = batch_auto::Mixture;

  /// Adds the loss of the outcome's density.
  void add_density(const Mixture& mixture, float outcome);

  /// Adds the loss of the side of the threshold on which the outcome fell. The density alone hardly
  /// minds a little stray mass however far it lies, and that is what decides a bound.
  void add_threshold(const Mixture& mixture, float threshold, float outcome, float weight);

  /// The loss. Its gradient by the outputs that made the mixture goes into `by_output`.
  double finish(const Eigen::Ref<const Eigen::VectorXf>& outputs,
                const batch_auto::MixtureHead::Record& record,
                Eigen::Ref<Eigen::VectorXf> by_output);

 private:
  void add_widths(const Mixture::View& view, PerKernel by_width);

  double loss_ = 0;
  PerKernel by_score_ = PerKernel::Zero();
  std::array<PerKernel, 2> by_log_width_{PerKernel::Zero(), PerKernel::Zero()};  ///< below, above
  float by_skew_ = 0;
};

}  // namespace foreload::training
