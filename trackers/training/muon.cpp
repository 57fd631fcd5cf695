#include "trackers/training/muon.hpp"

#include <future>

namespace foreload::training {
namespace {

constexpr float momentum_decay = 0.95F;
constexpr float weight_decay = 0.03F;

/// Brings every singular value near 1, by Newton-Schulz iteration.
Eigen::MatrixXf orthogonalised(Eigen::MatrixXf x) {
  const bool is_tall = x.rows() > x.cols();
  if (is_tall) x.transposeInPlace();
  x.normalize();
  for (int iteration = 0; iteration < 5; ++iteration) {
    const Eigen::MatrixXf gram = x * x.transpose();
    const Eigen::MatrixXf polynomial = 2.0315F * gram * gram - 4.775F * gram;
    x = 3.4445F * x + polynomial * x;
  }
  if (is_tall) x.transposeInPlace();
  return x;
}

}  // namespace

void Muon::step(Eigen::VectorXf& parameters, const Eigen::VectorXf& gradient, float rate) {
  if (momentum_.size() == 0) momentum_.setZero(gradient.size());
  // One wild batch must not fill the momentum.
  const Eigen::VectorXf direction = gradient.normalized();
  momentum_ = momentum_decay * momentum_ + direction;
  const Eigen::VectorXf ahead = momentum_decay * momentum_ + direction;

  // The biases are one more column of the weights.
  const auto update = [&](const batch_auto::Network::Layer& layer) {
    const Eigen::Index columns = layer.inputs + 1;
    Eigen::Map<Eigen::MatrixXf> weights(&parameters[layer.offset], layer.outputs, columns);
    const float size = 0.2F * std::sqrt(static_cast<float>(std::max(layer.outputs, columns)));
    weights -= rate * (size * orthogonalised(Eigen::Map<const Eigen::MatrixXf>(
                                  ahead.data() + layer.offset, layer.outputs, columns)) +
                       weight_decay * weights);
  };
  const auto largest = std::async(std::launch::async, update, layers_.front());
  for (const auto& layer : std::span(layers_).subspan(1)) update(layer);
  largest.wait();
}

}  // namespace foreload::training
