#include "trackers/predictors/batch/auto/network.hpp"

namespace foreload::batch_auto {

// NOLINTNEXTLINE(bugprone-throwing-static-initialization): it is worked out by the compiler
constinit const std::array<MixingNetwork::Layer, 5> MixingNetwork::layers = [] {
  std::array<Layer, 5> made{{{0, hidden, series_input_size},
                             {0, hidden, hidden},
                             {0, hidden, step_input_size},
                             {0, hidden, hidden},
                             {0, output_size, hidden}}};
  for (std::size_t i = 1; i < made.size(); ++i) made[i].offset = made[i - 1].end();
  return made;
}();

Eigen::MatrixXf MixingNetwork::apply(LayerName name, const Eigen::MatrixXf& inputs) const {
  Eigen::MatrixXf sums = layers[name].weights(parameters) * inputs;
  sums.colwise() += layers[name].biases(parameters);
  return sums;
}

MixingNetwork::Sums MixingNetwork::read_series(const Eigen::MatrixXf& series_inputs) const {
  Sums sums{apply(series_first, series_inputs), {}};
  sums.second = apply(series_second, activated(sums.first));
  return sums;
}

MixingNetwork::Sums MixingNetwork::read_steps(const Eigen::MatrixXf& series,
                                              const Eigen::MatrixXf& step_inputs) const {
  Sums sums{apply(step_first, step_inputs), {}};
  const Index each = step_inputs.cols() / series.cols();
  for (Index i = 0; i < series.cols(); ++i)
    sums.first.middleCols(i * each, each).colwise() += series.col(i);
  sums.second = apply(step_second, activated(sums.first));
  return sums;
}

Eigen::MatrixXf MixingNetwork::outputs(const Sums& steps) const {
  return apply(output, activated(steps.second));
}

MixingNetwork::Record MixingNetwork::record(const Eigen::VectorXf& series_input,
                                            const StepInputs& steps, Index step) {
  Record record;
  Eigen::Map<Eigen::VectorXf> flat(record.data(), record.size());
  flat.head<record_size>() = series_input.head<record_size>();
  flat.tail(steps.records.rows()) = steps.records.col(step);
  return record;
}

PerKernel MixingNetwork::log_widths(const Eigen::Ref<const Eigen::VectorXf>& outputs,
                                    const Record& record) {
  PerKernel logs = outputs.segment<kernel_count>(kernel_count);
  logs.head<Candidates::count>() +=
      record_scale * record.lazyProduct(outputs.segment<record_columns>(widening_at)).array();
  return logs;
}

Mixture MixingNetwork::mixture(const Eigen::Ref<const Eigen::VectorXf>& outputs,
                               const Record& record, const PerKernel& centres, float spread) {
  PerKernel scores = outputs.head<kernel_count>();
  scores.head<Candidates::count>() -=
      record_scale * record.lazyProduct(outputs.segment<record_columns>(trust_at)).array();

  Mixture made{centres, (scores - scores.maxCoeff()).max(-30).exp(), {}, {}};
  made.weights /= made.weights.sum();
  const PerKernel logs = log_widths(outputs, record);
  const auto widths = [&](float side) -> PerKernel {
    return spread * (logs + side).max(min_log_width).min(max_log_width).exp() + min_width;
  };
  made.below = widths(outputs[sides_at]);
  made.above = widths(outputs[sides_at + 1]);
  return made;
}

}  // namespace foreload::batch_auto
