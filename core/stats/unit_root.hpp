#pragma once

// Tests of whether a series wanders without limit, or keeps returning to a level or a line.
// No value is NaN. Each `p` is read from a published table, and stops at that table's ends.

#include <span>

#include "core/stats/test_result.hpp"

namespace foreload {

/// The null hypothesis is a unit root, against a line; as R's `PP.test`. `p` is 0.01 to 0.99.
TestResult phillips_perron_test(std::span<const double> x);

/// Likewise, by the augmented Dickey-Fuller test; as `adf.test` in R's tseries.
TestResult dickey_fuller_test(std::span<const double> x);

/// The null hypothesis is a steady level; as `kpss.test` in R's tseries. `p` is 0.01 to 0.1.
TestResult kpss_test(std::span<const double> x);

/// The null hypothesis is that the two drift apart: what a line in `x` leaves of `y` has a unit
/// root. `p` is 0.01 to 0.1.
TestResult engle_granger_test(std::span<const double> y, std::span<const double> x);

}  // namespace foreload
