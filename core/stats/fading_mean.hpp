#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

namespace foreload {

/// The plain mean of the first `n` values, and from then on an exponential moving average:
/// `mean += rate * (value - mean)`. It is 0 before the first value.
class FadingMean {
 public:
  /// With `rate = 2 / (n + 1)`, which lags as much as a mean of the last `n` would.
  explicit FadingMean(std::size_t n) : FadingMean(n, 2 / (static_cast<double>(n) + 1)) {}

  /// With `rate = 1 / memory`, so that a value fades by a factor of e in about that many steps.
  static FadingMean with_memory(double memory) {
    return {static_cast<std::size_t>(memory), 1 / memory};
  }

  void add(double value) {
    mean_ += (count_ < n_ ? 1 / static_cast<double>(++count_) : rate_) * (value - mean_);
    if (std::abs(mean_) < negligible) mean_ = 0;
  }

  /// A value that counts for only this share of one.
  void add(double value, double share) {
    const double before = mean_;
    const std::size_t count = count_;
    add(value);
    if (count > 0) mean_ = std::lerp(before, mean_, share);
  }

  void cap(double highest) { mean_ = std::min(mean_, highest); }

  [[nodiscard]] double mean() const { return mean_; }
  [[nodiscard]] double rate() const { return rate_; }
  [[nodiscard]] std::size_t n() const { return n_; }

  /// The number of values so far, up to `n`.
  [[nodiscard]] std::size_t count() const { return count_; }

  void clear() {
    count_ = 0;
    mean_ = 0;
  }

 private:
  FadingMean(std::size_t n, double rate) : n_(n), rate_(rate) {}

  /// On an idle signal the mean would decay into subnormal numbers, which are slow, and stay there.
  static constexpr double negligible = 1e-100;

  std::size_t n_;
  double rate_;
  std::size_t count_ = 0;
  double mean_ = 0;
};

}  // namespace foreload
