#pragma once

#include "trackers/predictors/batch/auto/network.hpp"

namespace foreload::training {

/// The Muon optimiser (Jordan and others, 2024): momentum, made orthogonal for each layer, so that
/// a step goes equally far in every direction. It suits inputs that are much alike, as candidates
/// are.
class Muon {
 public:
  explicit Muon(const batch_auto::Network::Layers& layers) : layers_(layers) {}

  void step(Eigen::VectorXf& parameters, const Eigen::VectorXf& gradient, float rate);

 private:
  batch_auto::Network::Layers layers_;
  Eigen::VectorXf momentum_;
};

}  // namespace foreload::training
