#pragma once

#include <Eigen/Core>

namespace foreload::training {

/// The Muon optimiser (Jordan and others, 2024): momentum, made orthogonal for each layer, so that
/// a step goes equally far in every direction. It suits inputs that are much alike, as candidates
/// are.
class Muon {
 public:
  void step(Eigen::VectorXf& parameters, const Eigen::VectorXf& gradient, float rate);

 private:
  Eigen::VectorXf momentum_;
};

}  // namespace foreload::training
