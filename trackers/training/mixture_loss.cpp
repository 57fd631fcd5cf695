#include "trackers/training/mixture_loss.hpp"

namespace foreload::training {

using batch_auto::Candidates;
using batch_auto::kernel_count;
using batch_auto::MixtureHead;

void MixtureLoss::add_widths(const Mixture::View& view, PerKernel by_width) {
  by_width *= 1 - MixtureHead::min_width / view.width;
  by_log_width_[0] += view.is_below * by_width;
  by_log_width_[1] += (1 - view.is_below) * by_width;
}

void MixtureLoss::add_density(const Mixture& mixture, float outcome) {
  const Mixture::View view = mixture.view_from(outcome);
  const PerKernel joint = mixture.weights * view.density() + 1e-30F;
  const PerKernel posterior = joint / joint.sum();
  const PerKernel slope = view.distance / view.root;
  loss_ -= std::log(joint.sum());
  by_score_ += mixture.weights - posterior;
  add_widths(view, -posterior * (3 * (1 - 2 * view.tail) * slope + slope.square() - 1));
  by_skew_ += mixture.share_above - (posterior * (1 - view.is_below)).sum();
}

void MixtureLoss::add_threshold(const Mixture& mixture, float threshold, float outcome,
                                float weight) {
  const Mixture::View view = mixture.view_from(threshold);
  const float side = outcome < threshold ? 1 : -1;
  // Each kernel's tail beyond the threshold lies on the outcome's side (1), or on the other (-1).
  const PerKernel towards = side * (2 * view.is_below - 1);
  const PerKernel each = (1 - towards) / 2 + towards * view.mass * view.tail;
  const float chance = std::max(0.0F, (mixture.weights * each).sum());
  const PerKernel by_each = -weight * mixture.weights / (chance + 1e-6F);
  loss_ -= weight * std::log(chance + 1e-6F);
  by_score_ += by_each * (each - chance);
  add_widths(view, by_each * towards * view.density() * view.distance * view.width);
  by_skew_ -=
      side * 2 * mixture.share_above * (1 - mixture.share_above) * (by_each * view.tail).sum();
}

double MixtureLoss::finish(const Eigen::Ref<const Eigen::VectorXf>& outputs,
                           const MixtureHead::Record& record,
                           Eigen::Ref<Eigen::VectorXf> by_output) {
  // An output that is beyond its limits may come back, but is not pushed further.
  const PerKernel log_widths = MixtureHead::log_widths(outputs, record);
  for (Index side = MixtureHead::sides_at; PerKernel & by_log_width : by_log_width_) {
    const PerKernel logs = log_widths + outputs[side];
    const PerKernel excess =
        logs - logs.max(MixtureHead::min_log_width).min(MixtureHead::max_log_width);
    by_log_width *= 1 - (-excess * by_log_width * 1e30F).min(1).max(0);
    by_output[side++] = by_log_width.sum();
  }

  const auto through_record =
      [&](const PerKernel& by_kernel) -> Eigen::Vector<float, MixtureHead::record_columns> {
    return MixtureHead::record_scale *
           record.transpose().lazyProduct(by_kernel.head<Candidates::count>().matrix());
  };
  const PerKernel by_log_width = by_log_width_[0] + by_log_width_[1];
  by_output.head<kernel_count>() = by_score_;
  by_output.segment<kernel_count>(kernel_count) = by_log_width;
  by_output.segment<MixtureHead::record_columns>(MixtureHead::trust_at) =
      -through_record(by_score_);
  by_output.segment<MixtureHead::record_columns>(MixtureHead::widening_at) =
      through_record(by_log_width);
  by_output[MixtureHead::skew_at] = by_skew_;
  return loss_;
}

}  // namespace foreload::training
