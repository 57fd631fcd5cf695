#include "cli/reader/spacing.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace foreload {
namespace {

double median_step(std::vector<double> steps) {
  std::ranges::sort(steps);
  // A Unix time in a double is good to about a microsecond.
  return std::max(1.0, std::round(steps[(steps.size() - 1) / 2] * 1e6)) / 1e6;
}

}  // namespace

void Spacing::add(Sample sample) {
  constexpr std::size_t first_steps = 101;
  constexpr std::size_t spread_steps = 1024;
  const auto previous = std::exchange(previous_, sample);
  if (!previous) return;
  const double step = std::abs(sample.time - previous->time);
  if (step == 0) {
    ++repeats_;
    clashes_ += std::islessgreater(sample.value, previous->value) ? 1U : 0U;
    return;
  }
  ++(sample.time > previous->time ? rises_ : falls_);
  if (first_steps_.size() < first_steps) first_steps_.push_back(step);
  if (--until_next_ > 0) return;
  spread_steps_.push_back(step);
  if (spread_steps_.size() == spread_steps) {
    for (std::size_t i = 0; i < spread_steps / 2; ++i) spread_steps_[i] = spread_steps_[2 * i];
    spread_steps_.resize(spread_steps / 2);
    stride_ *= 2;
  }
  until_next_ = stride_;
}

Seconds Spacing::step() const {
  if (first_steps_.empty()) return Seconds(1);
  const double first = median_step(first_steps_);
  const double usual = median_step(spread_steps_);
  return Seconds(std::abs(usual - first) > usual / 4 ? usual : first);
}

}  // namespace foreload
