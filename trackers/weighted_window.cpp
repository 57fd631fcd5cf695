#include "trackers/weighted_window.hpp"

#include <utility>

namespace foreload {

WeightedWindow::WeightedWindow(std::vector<double> weights)
    : weights_(std::move(weights)), samples_(weights_.size()) {}

double WeightedWindow::update(double sample) {
  samples_.push(sample);
  // Summing offsets from the newest sample makes a constant signal's trend exact.
  double offset = 0;
  for (std::size_t age = 1; age < samples_.size(); ++age) {
    offset += weight(age, samples_.size()) * (samples_.ago(age) - sample);
  }
  return sample + offset;
}

Projection WeightedWindow::project(std::size_t steps) const {
  Projection projection;
  for (std::size_t age = 0; age < samples_.size() && age + steps < window(); ++age) {
    const double share = weight(age + steps, samples_.size() + steps);
    projection.known += share * samples_.ago(age);
    projection.gain -= share;
  }
  return projection;
}

double WeightedWindow::weight(std::size_t age, std::size_t count) const {
  return count < window() ? 1 / static_cast<double>(count) : weights_[age];
}

}  // namespace foreload
