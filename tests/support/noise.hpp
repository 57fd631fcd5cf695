#pragma once

#include <cmath>
#include <cstdint>
#include <numbers>
#include <random>

namespace foreload {

/// Seeded random numbers that are the same everywhere, as those of <random>'s distributions are
/// not.
class Noise {
 public:
  explicit Noise(std::uint32_t seed = 1) : engine_(seed) {}

  double uniform() { return (static_cast<double>(engine_()) + 0.5) / 4294967296.0; }
  double exponential() { return -std::log(uniform()); }

  double normal() {
    const double radius = std::sqrt(2 * exponential());
    return radius * std::cos(2 * std::numbers::pi * uniform());
  }

 private:
  std::mt19937 engine_;
};

}  // namespace foreload
