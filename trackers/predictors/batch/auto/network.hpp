#pragma once

#include <array>

#include "trackers/predictors/batch/auto/history.hpp"

namespace foreload::batch_auto {

/// A small neural network that reads a series once, and then each coming step.
///
///     series input -> layer -> layer -> +  -> layer -> layer -> outputs
///     step input ------------> layer ---^
class Network {
 public:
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
  using Layers = std::array<Layer, 5>;

  static Layers layers_of(Index series_inputs, Index step_inputs, Index hidden, Index outputs);

  /// Each layer's sums before its activation, a column for each series or step.
  struct Sums {
    Eigen::MatrixXf first;
    Eigen::MatrixXf second;
  };

  /// The parameters must outlive it.
  Network(const Layers& shape, std::span<const float> weights);

  [[nodiscard]] Sums read_series(const Eigen::MatrixXf& series_inputs) const;

  /// `series` is `read_series`' second sums. The steps are split evenly among its columns.
  [[nodiscard]] Sums read_steps(const Eigen::MatrixXf& series,
                                const Eigen::MatrixXf& step_inputs) const;
  [[nodiscard]] Eigen::MatrixXf outputs(const Sums& steps) const;

  /// Hard swish.
  static Eigen::MatrixXf activated(const Eigen::MatrixXf& sums) {
    return sums.array() * (sums.array() / 6 + 0.5F).min(1).max(0);
  }

  const Layers layers;
  const Eigen::Map<const Eigen::VectorXf> parameters;

 private:
  [[nodiscard]] Eigen::MatrixXf apply(LayerName name, const Eigen::MatrixXf& inputs) const;
};

// `./dev train` makes the weights, and the build puts them into the program.
std::span<const float> value_weights();
std::span<const float> peak_weights();

}  // namespace foreload::batch_auto
