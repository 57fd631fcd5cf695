#pragma once

#include "trackers/training/task.hpp"

namespace foreload::training {

/// The mean loss of the examples' steps. Its gradient by the parameters goes into `gradient`.
double loss_and_gradient(const batch_auto::Network& network,
                         std::span<const Example* const> examples, Eigen::VectorXf& gradient);

}  // namespace foreload::training
