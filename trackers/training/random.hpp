#pragma once

#include <cmath>
#include <cstdint>
#include <initializer_list>
#include <numbers>
#include <random>

namespace foreload::training {

/// Seeded random numbers that are the same with every standard library.
class Random {
 public:
  explicit Random(std::uint64_t seed) : engine_(seed) {}

  double uniform() { return (static_cast<double>(engine_() >> 11U) + 0.5) * 0x1p-53; }
  double uniform(double low, double high) { return low + (high - low) * uniform(); }
  bool chance(double share) { return uniform() < share; }
  double exponential() { return -std::log(uniform()); }

  /// Every order of magnitude in between is as likely.
  double log_uniform(double low, double high) { return low * std::pow(high / low, uniform()); }

  /// From 0 to `count - 1`.
  long below(long count) { return static_cast<long>(uniform() * static_cast<double>(count)); }

  double one_of(std::initializer_list<double> choices) { return pick(choices); }

  template <class Choice>
  Choice pick(std::initializer_list<Choice> choices) {
    return choices.begin()[below(std::ssize(choices))];
  }

  double normal() {
    has_spare_ = !has_spare_;
    if (!has_spare_) return spare_;
    while (true) {  // Marsaglia's polar method
      const double x = uniform(-1, 1);
      const double y = uniform(-1, 1);
      const double square = x * x + y * y;
      if (square >= 1) continue;
      const double scale = std::sqrt(-2 * std::log(square) / square);
      spare_ = scale * y;
      return scale * x;
    }
  }

  double log_normal(double deviation) { return std::exp(deviation * normal()); }

  long poisson(double mean) {
    if (mean > 30) return std::lround(std::max(0.0, mean + std::sqrt(mean) * normal()));
    long count = 0;
    mean -= exponential();
    while (mean > 0) {
      ++count;
      mean -= exponential();
    }
    return count;
  }

 private:
  std::mt19937_64 engine_;
  double spare_ = 0;
  bool has_spare_ = false;
};

}  // namespace foreload::training
