#include "trackers/training/gradient.hpp"

namespace foreload::training {
namespace {

using namespace batch_auto;
using Eigen::MatrixXf;
using Eigen::VectorXf;

/// The loss of one step, and its gradient by the network's outputs.
double step_loss(const Eigen::Ref<const VectorXf>& outputs, const Example& example, Index step,
                 Eigen::Ref<VectorXf> by_output) {
  const float outcome = example.outcomes[step];
  const MixingNetwork::Record record =
      MixingNetwork::record(example.series_input, example.steps, step);
  const auto through_record =
      [&](const PerKernel& by_kernel) -> Eigen::Vector<float, MixingNetwork::record_columns> {
    return MixingNetwork::record_scale *
           record.transpose().lazyProduct(by_kernel.head<Candidates::count>().matrix());
  };
  const Mixture mixture = MixingNetwork::mixture(outputs, record, example.steps.centres.col(step),
                                                 example.steps.spreads[step]);
  const Mixture::View view = mixture.view_from(outcome);
  const PerKernel joint = mixture.weights * view.density() + 1e-30F;
  const float likelihood = joint.sum();
  const PerKernel posterior = joint / likelihood;

  const PerKernel by_score = mixture.weights - posterior;
  by_output.head<kernel_count>() = by_score;
  by_output.segment<MixingNetwork::record_columns>(MixingNetwork::trust_at) =
      -through_record(by_score);

  const PerKernel slope = view.distance / view.root;
  PerKernel by_log_width = -posterior * (3 * (1 - 2 * view.tail) * slope + slope.square() - 1) *
                           (1 - MixingNetwork::min_width / view.width);
  // An output that is beyond its limits may come back, but is not pushed further.
  const PerKernel is_below = ((mixture.centres - outcome) * 1e20F).min(1).max(0);
  const PerKernel log_widths = MixingNetwork::log_widths(outputs, record) +
                               is_below * outputs[MixingNetwork::sides_at] +
                               (1 - is_below) * outputs[MixingNetwork::sides_at + 1];
  const PerKernel excess =
      log_widths - log_widths.max(MixingNetwork::min_log_width).min(MixingNetwork::max_log_width);
  by_log_width = (excess * by_log_width < 0).select(0, by_log_width);
  by_output.segment<kernel_count>(kernel_count) = by_log_width;
  by_output.segment<MixingNetwork::record_columns>(MixingNetwork::widening_at) =
      through_record(by_log_width);
  const float below = (is_below * by_log_width).sum();
  by_output[MixingNetwork::sides_at] = below;
  by_output[MixingNetwork::sides_at + 1] = by_log_width.sum() - below;
  return -std::log(likelihood);
}

/// From the gradient by a layer's activations to that by its sums.
MatrixXf through_activation(const MatrixXf& by_activation, const MatrixXf& sums) {
  const Eigen::ArrayXXf gate = (sums.array() / 6 + 0.5F).min(1).max(0);
  const Eigen::ArrayXXf within = ((3 - sums.array().abs()) * 1e20F).min(1).max(0);
  return by_activation.array() * (gate + within * sums.array() / 6);
}

}  // namespace

double loss_and_gradient(const MixingNetwork& network, std::span<const Example* const> examples,
                         VectorXf& gradient) {
  const Index count = std::ssize(examples);
  const auto example_at = [&](Index i) -> const Example& {
    return *examples[static_cast<std::size_t>(i)];
  };
  MatrixXf series_inputs(series_input_size, count);
  MatrixXf step_inputs(step_input_size, count * steps_per_example);
  for (Index i = 0; i < count; ++i) {
    series_inputs.col(i) = example_at(i).series_input;
    step_inputs.middleCols(i * steps_per_example, steps_per_example) = example_at(i).steps.inputs;
  }
  const MixingNetwork::Sums series = network.read_series(series_inputs);
  const MixingNetwork::Sums steps = network.read_steps(series.second, step_inputs);
  const MatrixXf outputs = network.outputs(steps);

  double loss = 0;
  MatrixXf by_output(outputs.rows(), outputs.cols());
  for (Index i = 0; i < outputs.cols(); ++i) {
    loss += step_loss(outputs.col(i), example_at(i / steps_per_example), i % steps_per_example,
                      by_output.col(i));
  }

  gradient.resize(network.parameters.size());
  const auto note = [&](MixingNetwork::LayerName name, const MatrixXf& by_sums,
                        const MatrixXf& inputs) {
    const MixingNetwork::Layer& layer = MixingNetwork::layers[name];
    layer.weights(gradient).noalias() = by_sums * inputs.transpose();
    layer.biases(gradient) = by_sums.rowwise().sum();
  };
  // For a layer that reads the activations of `earlier`. Returns the gradient by those sums.
  const auto back = [&](MixingNetwork::LayerName name, const MatrixXf& by_sums,
                        const MatrixXf& earlier) {
    note(name, by_sums, MixingNetwork::activated(earlier));
    return through_activation(
        MixingNetwork::layers[name].weights(network.parameters).transpose() * by_sums, earlier);
  };
  const MatrixXf by_joined =
      back(MixingNetwork::step_second, back(MixingNetwork::output, by_output, steps.second),
           steps.first);
  note(MixingNetwork::step_first, by_joined, step_inputs);
  MatrixXf by_series(MixingNetwork::hidden, count);
  for (Index i = 0; i < count; ++i)
    by_series.col(i) =
        by_joined.middleCols(i * steps_per_example, steps_per_example).rowwise().sum();
  note(MixingNetwork::series_first, back(MixingNetwork::series_second, by_series, series.first),
       series_inputs);
  return loss;
}

}  // namespace foreload::training
