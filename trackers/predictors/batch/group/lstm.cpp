#include <algorithm>
#include <array>

#include "trackers/predictors/batch/group/group_predictor.hpp"
#include "trackers/predictors/batch/group/network.hpp"
#include "trackers/predictors/batch/registry.hpp"

namespace foreload {
namespace {

class TrainedNetwork final : public PanelModel {
 public:
  TrainedNetwork(const Panel& panel, std::size_t held_out, Network::Shape shape, Training training)
      : window_(shape.window), network_(std::make_unique<Network>(shape, training.seed)) {
    train(*network_, panel, window_, held_out, training);
  }

  void extend(Panel& panel, std::size_t from) const override {
    for (std::size_t row = from; row < panel.rows(); ++row) {
      const Panel next = network_->forecast(panel, std::array{row});
      for (std::size_t i = 0; i < panel.width; ++i) {
        if (std::isnan(panel.at(row, i))) panel.at(row, i) = next.at(0, i);
      }
    }
  }

  [[nodiscard]] std::size_t memory() const override { return window_; }

 private:
  std::size_t window_;
  std::unique_ptr<Network> network_;
};

/// The multivariate LSTM of Guo, Wan, Li, Liu and He: one network for each group of series, trained
/// afresh on every window.
class Lstm final : public GroupPredictor {
 public:
  explicit Lstm(Spec& spec) : GroupPredictor(spec) {
    shape_.hidden = spec.count("hidden", 1, 128).value_or(shape_.hidden);
    shape_.window = spec.count("window", 1, 128).value_or(shape_.window);
    training_.steps = spec.count("steps", 1, 20'000).value_or(training_.steps);
    training_.seed = static_cast<std::uint32_t>(spec.count("seed", 0, UINT32_MAX).value_or(1));
  }

 private:
  [[nodiscard]] std::unique_ptr<PanelModel> fit(const Panel& panel) const override {
    const Network::Shape shape{panel.width, shape_.hidden,
                               std::min(shape_.window, panel.rows() / 4)};
    return std::make_unique<TrainedNetwork>(panel, first_held_out(panel), shape, training_);
  }

  Network::Shape shape_;
  Training training_;
};

}  // namespace

/// `lstm:series=7,threshold=1,hidden=16,window=8,steps=2000,seed=1`.
std::unique_ptr<BatchPredictor> make_lstm(Spec& spec) {
  return std::make_unique<Lstm>(spec);
}

}  // namespace foreload
