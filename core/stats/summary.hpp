#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

namespace foreload {

/// A mean that passes over NaN, which stands for "missing". It is NaN until it has a value.
class Mean {
 public:
  void add(double value) {
    if (std::isnan(value)) return;
    mean_ += (value - mean_) / static_cast<double>(++count_);
  }

  [[nodiscard]] double value() const { return count_ > 0 ? mean_ : NAN; }
  [[nodiscard]] std::size_t count() const { return count_; }

 private:
  double mean_ = 0;
  std::size_t count_ = 0;
};

inline double mean_of(std::span<const double> values) {
  Mean mean;
  for (const double value : values) mean.add(value);
  return mean.value();
}

/// The sample variance, of values with no NaN among them. It is 0 for fewer than two.
inline double variance_of(std::span<const double> values) {
  if (values.size() < 2) return 0;
  const double mean = mean_of(values);
  double squares = 0;
  for (const double value : values) squares += (value - mean) * (value - mean);
  return squares / static_cast<double>(values.size() - 1);
}

/// The value below which this share lies, as R's `quantile`. The values are sorted, and not empty.
inline double quantile_in(std::span<const double> sorted, double share) {
  const double place = share * static_cast<double>(sorted.size() - 1);
  const auto below = static_cast<std::size_t>(place);
  return std::lerp(sorted[below], sorted[std::min(below + 1, sorted.size() - 1)],
                   place - static_cast<double>(below));
}

/// Passes over NaN. Of two middle values it takes the upper.
inline double median_of(std::vector<double> values) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  if (values.empty()) return NAN;
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

}  // namespace foreload
