#pragma once

#include "trackers/predictors/batch/auto/network.hpp"
#include "trackers/training/examples.hpp"

namespace foreload::training {

/// The negative log-likelihood of the examples' outcomes, summed. Likelihood weighs all scales
/// alike, so one wild series cannot take over. Its gradient goes into `gradient`.
double loss_and_gradient(const batch_auto::MixingNetwork& network,
                         std::span<const Example* const> examples, Eigen::VectorXf& gradient);

}  // namespace foreload::training
