#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace foreload {

/// An upper bound on the highest of the next `steps` samples, at the upper end of `level`. There is
/// at least one sample, and none is NaN. It is never below the last.
///
/// It measures how far the samples of each recent window rose above the mean of the window before,
/// and fits a Gumbel distribution, as suits maxima. That also says how much higher the maximum of a
/// longer span is, where the horizon is too long to have been seen often.
double peak_bound(std::span<const double> samples, std::size_t steps, double level);

/// How far the highest sample lay above the mean in each recent step, which turns a bound on
/// means into one on samples.
class Overshoots {
 public:
  explicit Overshoots(std::size_t steps_kept) : steps_kept_(steps_kept) {}

  void add(double high, double mean);
  void clear() { recent_.clear(); }

  /// The largest of the last so many steps.
  [[nodiscard]] double worst(std::size_t steps) const;

 private:
  std::size_t steps_kept_;
  std::vector<float> recent_;  ///< empty until a step has had one
};

}  // namespace foreload
