#pragma once

#include <cstdint>
#include <memory>
#include <span>
#include <vector>

#include "trackers/predictors/batch/group/panel.hpp"

namespace foreload {

/// One layer of long short-term memory, which reads a window of a panel's rows, and a linear
/// read-out of its last state, which is the forecast of the next row:
///
///     i, f, o, g = sigmoid, sigmoid, sigmoid and tanh of  W * [x; h; 1]
///     c = f * c + i * g;   h = o * tanh(c);   y = V * [h; 1]
class Network {
 public:
  struct Shape {
    std::size_t series = 1;
    std::size_t hidden = 16;
    std::size_t window = 8;
  };

  /// The same seed gives the same first weights.
  Network(Shape shape, std::uint32_t seed);
  ~Network();
  Network(const Network&) = delete;
  Network& operator=(const Network&) = delete;

  /// W and then V, column by column.
  std::vector<float>& weights() { return weights_; }

  /// Forecasts each of these rows from the window before it. Returns a row for each.
  Panel forecast(const Panel& panel, std::span<const std::size_t> rows);

  /// The mean squared error of those forecasts.
  double loss(const Panel& panel, std::span<const std::size_t> rows);

  /// Of the last `loss`, for each weight.
  const std::vector<float>& gradient();

 private:
  struct Pass;  ///< what a forward pass leaves for the backward one; it keeps Eigen out of here

  std::vector<float> weights_;
  std::vector<float> gradient_;
  std::unique_ptr<Pass> pass_;
};

struct Training {
  std::size_t steps = 2000;
  std::size_t batch = 16;
  double rate = 0.01;
  std::uint32_t seed = 1;
};

/// Adam, on random batches of the rows from `first` to just before `held_out`. It keeps the weights
/// that did best on the rest, looking every fifty steps.
void train(Network& network, const Panel& panel, std::size_t first, std::size_t held_out,
           Training training);

}  // namespace foreload
