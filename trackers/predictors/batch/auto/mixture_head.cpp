#include "trackers/predictors/batch/auto/mixture_head.hpp"

namespace foreload::batch_auto {

MixtureHead::Record MixtureHead::record(const Eigen::VectorXf& series_input,
                                        const StepInputs& steps, Index step) {
  Record record;
  Eigen::Map<Eigen::VectorXf> flat(record.data(), record.size());
  flat.head<record_size>() = series_input.head<record_size>();
  flat.tail(steps.records.rows()) = steps.records.col(step);
  return record;
}

PerKernel MixtureHead::log_widths(const Eigen::Ref<const Eigen::VectorXf>& outputs,
                                  const Record& record) {
  PerKernel logs = outputs.segment<kernel_count>(kernel_count);
  logs.head<Candidates::count>() +=
      record_scale * record.lazyProduct(outputs.segment<record_columns>(widening_at)).array();
  return logs;
}

Mixture MixtureHead::mixture(const Eigen::Ref<const Eigen::VectorXf>& outputs, const Record& record,
                             const PerKernel& centres, float spread) {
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
  made.share_above = 1 / (1 + std::exp(-std::clamp(outputs[skew_at], -12.0F, 12.0F)));
  return made;
}

}  // namespace foreload::batch_auto
