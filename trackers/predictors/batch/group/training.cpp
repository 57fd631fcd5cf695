#include <cmath>
#include <random>

#include "trackers/predictors/batch/group/network.hpp"

namespace foreload {
namespace {

constexpr std::size_t steps_between_looks = 50;
constexpr std::size_t max_rows_looked_at = 128;

/// By Kingma and Ba, with their constants.
class Adam {
 public:
  Adam(std::size_t weights, double rate) : rate_(rate), mean_(weights), square_(weights) {}

  void step(std::vector<float>& weights, const std::vector<float>& gradient) {
    ++steps_;
    const auto rate = static_cast<float>(rate_ * std::sqrt(1 - std::pow(0.999, steps_)) /
                                         (1 - std::pow(0.9, steps_)));
    for (std::size_t i = 0; i < weights.size(); ++i) {
      mean_[i] += 0.1F * (gradient[i] - mean_[i]);
      square_[i] += 0.001F * (gradient[i] * gradient[i] - square_[i]);
      weights[i] -= rate * mean_[i] / (std::sqrt(square_[i]) + 1e-8F);
    }
  }

 private:
  double rate_;
  int steps_ = 0;
  std::vector<float> mean_;
  std::vector<float> square_;
};

}  // namespace

void train(Network& network, const Panel& panel, std::size_t first, std::size_t held_out,
           Training training) {
  std::vector<std::size_t> looked_at;
  const std::size_t stride = 1 + (panel.rows() - held_out) / max_rows_looked_at;
  for (std::size_t row = held_out; row < panel.rows(); row += stride) looked_at.push_back(row);

  std::mt19937 engine(training.seed);
  std::vector<std::size_t> batch(training.batch);
  Adam adam(network.weights().size(), training.rate);
  std::vector<float> best = network.weights();
  double min_loss = HUGE_VAL;
  for (std::size_t left = training.steps; left-- > 0;) {
    for (std::size_t& row : batch) row = first + engine() % (held_out - first);
    network.loss(panel, batch);
    adam.step(network.weights(), network.gradient());
    if (left % steps_between_looks != 0) continue;
    if (const double loss = network.loss(panel, looked_at); loss < min_loss) {
      min_loss = loss;
      best = network.weights();
    }
  }
  network.weights() = best;
}

}  // namespace foreload
