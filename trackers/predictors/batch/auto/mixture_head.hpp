#pragma once

#include "trackers/predictors/batch/auto/mixture.hpp"
#include "trackers/predictors/batch/auto/network.hpp"

namespace foreload::batch_auto {

/// What the outputs of the network for values mean: a weight and two widths for each kernel.
struct MixtureHead {
  /// A candidate's track record for the series, and then for one step.
  static constexpr Index record_columns = record_rows + step_record_rows;
  using Record = Eigen::Matrix<float, Candidates::count, record_columns>;

  /// The outputs, in order: a score and a width for each kernel; how far each part of a record
  /// lowers a candidate's score, and how far it widens it; a width for each side; and the log-odds
  /// of the upper side.
  static constexpr Index trust_at = 2 * kernel_count;
  static constexpr Index widening_at = trust_at + record_columns;
  static constexpr Index sides_at = widening_at + record_columns;
  static constexpr Index skew_at = sides_at + 2;

  /// The outputs that multiply a record are scaled down, since each moves all the candidates.
  static constexpr float record_scale = 0.4F;

  /// Widths are `spread * exp(output) + min_width`, with the output kept within these.
  static constexpr float min_log_width = -7;
  static constexpr float max_log_width = 8;
  static constexpr float min_width = 0.005F;

  static Network::Layers layers() {
    return Network::layers_of(series_input_size, step_input_size, 96, skew_at + 1);
  }

  static Record record(const Eigen::VectorXf& series_input, const StepInputs& steps, Index step);

  /// Before each side's own is added.
  static PerKernel log_widths(const Eigen::Ref<const Eigen::VectorXf>& outputs,
                              const Record& record);

  static Mixture mixture(const Eigen::Ref<const Eigen::VectorXf>& outputs, const Record& record,
                         const PerKernel& centres, float spread);
};

}  // namespace foreload::batch_auto
