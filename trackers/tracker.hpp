#pragma once

#include <cstddef>

namespace foreload {

/// The trend some steps from now, split into what past samples have already settled and what
/// the samples to come will add. The default settles nothing.
struct Projection {
  double known = 0;
  double gain = 1;

  /// The trend then, if the samples until then average `level`.
  [[nodiscard]] double at(double level) const { return known + gain * level; }
};

/// Step one of two: turns noisy samples into a trend.
///
/// A tracker reports the mean so far until its window is full. It is given finite samples, one
/// a step, and nothing in a gap. It allocates only when made.
class Tracker {
 public:
  static constexpr std::size_t default_window = 30;
  static constexpr std::size_t max_window = 3600;

  virtual ~Tracker() = default;

  /// Takes the next sample and returns the trend.
  virtual double update(double sample) = 0;

  /// Forgets every sample.
  virtual void reset() = 0;

  /// The number of samples that it looks back. A longer gap makes its state worthless.
  [[nodiscard]] virtual std::size_t window() const = 0;

  [[nodiscard]] virtual Projection project(std::size_t steps) const = 0;
};

}  // namespace foreload
