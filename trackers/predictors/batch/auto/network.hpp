#pragma once

#include "trackers/predictors/batch/auto/mixture.hpp"

namespace foreload::batch_auto {

/// Reads the track records and the candidates, and gives each kernel a weight and two widths.
///
///     series input -> layer -> layer -> +  -> layer -> layer -> mixture
///     step input ------------> layer ---^
///
/// The first two layers run once for a series, and the rest once for each step.
class MixingNetwork {
 public:
  static constexpr Index hidden = 96;

  /// A candidate's track record for the series, and then for one step.
  static constexpr Index record_columns = record_rows + step_record_rows;
  using Record = Eigen::Matrix<float, Candidates::count, record_columns>;

  /// The outputs, in order: a score and a width for each kernel; how far each part of a record
  /// lowers a candidate's score, and how far it widens it; and a width for each side.
  static constexpr Index trust_at = 2 * kernel_count;
  static constexpr Index widening_at = trust_at + record_columns;
  static constexpr Index sides_at = widening_at + record_columns;
  static constexpr Index output_size = sides_at + 2;

  /// The outputs that multiply a record are scaled down, since each moves all the candidates.
  static constexpr float record_scale = 0.4F;

  /// Widths are `spread * exp(output) + min_width`, with the output kept within these.
  static constexpr float min_log_width = -7;
  static constexpr float max_log_width = 8;
  static constexpr float min_width = 0.005F;

  /// Where a layer's weights lie among the parameters. Its biases follow them.
  struct Layer {
    Index offset;
    Index outputs;
    Index inputs;

    [[nodiscard]] constexpr Index end() const { return offset + outputs * (inputs + 1); }

    template <class Vector>
    auto weights(Vector& parameters) const {
      using Matrix =
          std::conditional_t<std::is_const_v<Vector>, const Eigen::MatrixXf, Eigen::MatrixXf>;
      return Eigen::Map<Matrix>(parameters.data() + offset, outputs, inputs);
    }

    template <class Vector>
    auto biases(Vector& parameters) const {
      return parameters.segment(offset + outputs * inputs, outputs);
    }
  };

  enum LayerName : std::uint8_t { series_first, series_second, step_first, step_second, output };
  static const std::array<Layer, 5> layers;

  /// Each layer's sums before its activation, a column for each series or step.
  struct Sums {
    Eigen::MatrixXf first;
    Eigen::MatrixXf second;
  };

  /// The parameters must outlive it.
  explicit MixingNetwork(const float* first) : parameters(first, parameter_count()) {}

  /// With the weights that are built in.
  static MixingNetwork trained();

  static Index parameter_count() { return layers.back().end(); }

  [[nodiscard]] Sums read_series(const Eigen::MatrixXf& series_inputs) const;

  /// `series` is `read_series`' second sums. The steps are split evenly among its columns.
  [[nodiscard]] Sums read_steps(const Eigen::MatrixXf& series,
                                const Eigen::MatrixXf& step_inputs) const;
  [[nodiscard]] Eigen::MatrixXf outputs(const Sums& steps) const;

  static Record record(const Eigen::VectorXf& series_input, const StepInputs& steps, Index step);

  /// Before each side's own is added.
  static PerKernel log_widths(const Eigen::Ref<const Eigen::VectorXf>& outputs,
                              const Record& record);

  static Mixture mixture(const Eigen::Ref<const Eigen::VectorXf>& outputs, const Record& record,
                         const PerKernel& centres, float spread);

  /// Hard swish.
  static Eigen::MatrixXf activated(const Eigen::MatrixXf& sums) {
    return sums.array() * (sums.array() / 6 + 0.5F).min(1).max(0);
  }

  const Eigen::Map<const Eigen::VectorXf> parameters;

 private:
  [[nodiscard]] Eigen::MatrixXf apply(LayerName name, const Eigen::MatrixXf& inputs) const;
};

}  // namespace foreload::batch_auto
