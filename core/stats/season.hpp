#pragma once

// Whether a series has seasons, how long they are, and how strong. No value is NaN.

#include <optional>
#include <span>
#include <vector>

#include "core/stats/test_result.hpp"

namespace foreload {

/// The power at 1, 2, 3... cycles in the whole series, below the highest frequency that it can
/// show. A length with a large prime factor takes time in proportion to its square.
std::vector<double> periodogram(std::span<const double> x);

/// Bartlett's Kolmogorov-Smirnov test. The null hypothesis is white noise, whose power is even.
TestResult bartlett_test(std::span<const double> x);

/// R² of the autoregression at this lag: under 0.4 is weak, and over 0.7 strong.
/// It is 0 if a value tends to be the opposite of the one a season before.
double season_strength(std::span<const double> x, std::size_t length);

struct Season {
  std::size_t length = 0;
  double strength = 0;
};

/// The strongest among the periodogram's highest peaks that repeat at least three times, once a
/// straight line is taken away.
std::optional<Season> find_season(std::span<const double> series);

}  // namespace foreload
