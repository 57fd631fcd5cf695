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

/// Passes over NaN. Of two middle values it takes the upper.
inline double median_of(std::vector<double> values) {
  std::erase_if(values, [](double value) { return std::isnan(value); });
  if (values.empty()) return NAN;
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::nth_element(values.begin(), middle, values.end());
  return *middle;
}

}  // namespace foreload
