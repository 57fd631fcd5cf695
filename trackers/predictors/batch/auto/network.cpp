#include "trackers/predictors/batch/auto/network.hpp"

namespace foreload::batch_auto {

Network::Layers Network::layers_of(Index series_inputs, Index step_inputs, Index hidden,
                                   Index outputs) {
  Layers made{{{0, hidden, series_inputs},
               {0, hidden, hidden},
               {0, hidden, step_inputs},
               {0, hidden, hidden},
               {0, outputs, hidden}}};
  for (std::size_t i = 1; i < made.size(); ++i) made[i].offset = made[i - 1].end();
  return made;
}

Network::Network(const Layers& shape, std::span<const float> weights)
    : layers(shape), parameters(weights.data(), std::ssize(weights)) {
  if (parameters.size() != layers.back().end())
    throw std::logic_error("the built-in weights are for another network; run ./dev train");
}

Eigen::MatrixXf Network::apply(LayerName name, const Eigen::MatrixXf& inputs) const {
  Eigen::MatrixXf sums = layers[name].weights(parameters) * inputs;
  sums.colwise() += layers[name].biases(parameters);
  return sums;
}

Network::Sums Network::read_series(const Eigen::MatrixXf& series_inputs) const {
  Sums sums{apply(series_first, series_inputs), {}};
  sums.second = apply(series_second, activated(sums.first));
  return sums;
}

Network::Sums Network::read_steps(const Eigen::MatrixXf& series,
                                  const Eigen::MatrixXf& step_inputs) const {
  Sums sums{apply(step_first, step_inputs), {}};
  const Index each = step_inputs.cols() / series.cols();
  for (Index i = 0; i < series.cols(); ++i)
    sums.first.middleCols(i * each, each).colwise() += series.col(i);
  sums.second = apply(step_second, activated(sums.first));
  return sums;
}

Eigen::MatrixXf Network::outputs(const Sums& steps) const {
  return apply(output, activated(steps.second));
}

}  // namespace foreload::batch_auto
