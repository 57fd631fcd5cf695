#include "core/signals/downsampler.hpp"

namespace foreload {

std::optional<Step> Downsampler::add(Sample sample) {
  const std::int64_t index = grid_.index_of(sample.time);
  std::optional<Step> closed;
  if (index != open_.index) {
    closed = open_step();
    open_ = {index};
    mean_ = {};
  }
  started_ = true;
  mean_.add(sample.value);
  open_ = {index, mean_.value(), std::fmin(open_.low, sample.value),
           std::fmax(open_.high, sample.value)};
  return closed;
}

std::vector<Sample> means_over(std::span<const Sample> samples, Seconds step) {
  Downsampler downsampler({0, step});
  std::vector<Sample> means;
  const auto keep = [&](const std::optional<Step>& closed) {
    if (closed) means.push_back({static_cast<double>(closed->index) * step.count(), closed->mean});
  };
  for (const Sample& sample : samples) keep(downsampler.add(sample));
  keep(downsampler.open_step());
  return means;
}

std::vector<double> summarise_steps(std::span<const Sample> samples, StepGrid grid,
                                    std::size_t count, double Step::*figure) {
  std::vector<double> figures(count, NAN);
  const auto keep = [&](const std::optional<Step>& step) {
    if (!step) return;
    // Rounding can put the very last sample on the origin.
    const std::int64_t place = std::ssize(figures) + std::min<std::int64_t>(step->index, -1);
    if (place >= 0) figures[static_cast<std::size_t>(place)] = (*step).*figure;
  };
  Downsampler downsampler(grid);
  for (const Sample& sample : samples) keep(downsampler.add(sample));
  keep(downsampler.open_step());
  return figures;
}

}  // namespace foreload
