#pragma once

#include <cstddef>

namespace foreload {

/// The plain mean of the first `n` values, and from then on an exponential moving average:
/// `mean += 2 / (n + 1) * (value - mean)`.
class FadingMean {
 public:
  explicit FadingMean(std::size_t n) : n_(n), rate_(2 / (static_cast<double>(n) + 1)) {}

  void add(double value) {
    mean_ += (count_ < n_ ? 1 / static_cast<double>(++count_) : rate_) * (value - mean_);
  }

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
  std::size_t n_;
  double rate_;
  std::size_t count_ = 0;
  double mean_ = 0;
};

}  // namespace foreload
