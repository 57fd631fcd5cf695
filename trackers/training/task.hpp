#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "trackers/predictors/batch/auto/network.hpp"
#include "trackers/training/random.hpp"

namespace foreload::training {

using Eigen::Index;

/// A network's inputs for one generated series, and what then happened.
class Example {
 public:
  virtual ~Example() = default;

  [[nodiscard]] virtual const Eigen::VectorXf& series_input() const = 0;

  /// A column for each coming step that training looks at. A task's examples have equally many.
  [[nodiscard]] virtual const Eigen::MatrixXf& step_inputs() const = 0;

  /// The loss of the network's outputs for one of those steps. Its gradient goes into `by_output`.
  virtual double loss(Index step, const Eigen::Ref<const Eigen::VectorXf>& outputs,
                      Eigen::Ref<Eigen::VectorXf> by_output) const = 0;
};

template <class Kind, auto choose_sizes>
std::unique_ptr<Example> example_of(std::uint64_t seed) {
  Random random(seed);
  return std::make_unique<Kind>(random, choose_sizes);
}

struct Stage {
  /// The same seed gives the same example.
  std::unique_ptr<Example> (*make_example)(std::uint64_t seed);
  std::size_t rounds;
  float learning_rate;  ///< at its highest
};

/// What one network learns. Each stage goes on from the weights that the last one left.
struct Task {
  batch_auto::Network::Layers layers;
  std::vector<Stage> stages;
  bool uses_adam;  ///< or else Muon
};

Task value_task();
Task peak_task();

}  // namespace foreload::training
