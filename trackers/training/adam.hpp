#pragma once

#include <Eigen/Core>
#include <cmath>

namespace foreload::training {

/// Adam, with decoupled weight decay. Where the gradient is mostly noise, it gives a smoother
/// network than Muon, which steps as far along the noise as along the signal.
class Adam {
 public:
  void step(Eigen::VectorXf& parameters, const Eigen::VectorXf& gradient, float rate) {
    constexpr float mean_decay = 0.9F;
    constexpr float square_decay = 0.995F;
    constexpr float weight_decay = 0.1F;
    if (mean_.size() == 0) square_ = mean_.setZero(gradient.size());
    mean_ += (1 - mean_decay) * (gradient.array() - mean_);
    square_ += (1 - square_decay) * (gradient.array().square() - square_);
    const float filled = 1 - (unfilled_ *= square_decay);
    parameters.array() -=
        rate * (mean_ / ((square_ / filled).sqrt() + 1e-7F) + weight_decay * parameters.array());
  }

 private:
  Eigen::ArrayXf mean_;
  Eigen::ArrayXf square_;
  float unfilled_ = 1;
};

}  // namespace foreload::training
