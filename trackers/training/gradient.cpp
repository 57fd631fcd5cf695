#include "trackers/training/gradient.hpp"

namespace foreload::training {
namespace {

using batch_auto::Network;
using Eigen::MatrixXf;
using Eigen::VectorXf;

/// From the gradient by a layer's activations to that by its sums.
MatrixXf through_activation(const MatrixXf& by_activation, const MatrixXf& sums) {
  const Eigen::ArrayXXf gate = (sums.array() / 6 + 0.5F).min(1).max(0);
  const Eigen::ArrayXXf within = ((3 - sums.array().abs()) * 1e20F).min(1).max(0);
  return by_activation.array() * (gate + within * sums.array() / 6);
}

}  // namespace

double loss_and_gradient(const Network& network, std::span<const Example* const> examples,
                         VectorXf& gradient) {
  const Index count = std::ssize(examples);
  const auto example_at = [&](Index i) -> const Example& {
    return *examples[static_cast<std::size_t>(i)];
  };
  const Index steps_per_example = example_at(0).step_inputs().cols();
  MatrixXf series_inputs(network.layers[Network::series_first].inputs, count);
  MatrixXf step_inputs(network.layers[Network::step_first].inputs, count * steps_per_example);
  for (Index i = 0; i < count; ++i) {
    series_inputs.col(i) = example_at(i).series_input();
    step_inputs.middleCols(i * steps_per_example, steps_per_example) = example_at(i).step_inputs();
  }
  const Network::Sums series = network.read_series(series_inputs);
  const Network::Sums steps = network.read_steps(series.second, step_inputs);
  const MatrixXf outputs = network.outputs(steps);

  double loss = 0;
  MatrixXf by_output(outputs.rows(), outputs.cols());
  for (Index i = 0; i < outputs.cols(); ++i) {
    loss += example_at(i / steps_per_example)
                .loss(i % steps_per_example, outputs.col(i), by_output.col(i));
  }

  gradient.resize(network.parameters.size());
  const auto note = [&](Network::LayerName name, const MatrixXf& by_sums, const MatrixXf& inputs) {
    const Network::Layer& layer = network.layers[name];
    layer.weights(gradient).noalias() = by_sums * inputs.transpose();
    layer.biases(gradient) = by_sums.rowwise().sum();
  };
  // For a layer that reads the activations of `earlier`. Returns the gradient by those sums.
  const auto back = [&](Network::LayerName name, const MatrixXf& by_sums, const MatrixXf& earlier) {
    note(name, by_sums, Network::activated(earlier));
    return through_activation(
        network.layers[name].weights(network.parameters).transpose() * by_sums, earlier);
  };
  const MatrixXf by_joined =
      back(Network::step_second, back(Network::output, by_output, steps.second), steps.first);
  note(Network::step_first, by_joined, step_inputs);
  MatrixXf by_series(by_joined.rows(), count);
  for (Index i = 0; i < count; ++i)
    by_series.col(i) =
        by_joined.middleCols(i * steps_per_example, steps_per_example).rowwise().sum();
  note(Network::series_first, back(Network::series_second, by_series, series.first), series_inputs);
  gradient /= static_cast<float>(outputs.cols());
  return loss / static_cast<double>(outputs.cols());
}

}  // namespace foreload::training
