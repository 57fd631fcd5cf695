#pragma once

// Two-sided tests of whether two samples differ. No value is NaN.

#include <span>

#include "core/stats/test_result.hpp"

namespace foreload {

/// Of their means, by Welch, as R's `t.test`.
TestResult t_test(std::span<const double> a, std::span<const double> b);

/// Of their variances, as R's `var.test`.
TestResult f_test(std::span<const double> a, std::span<const double> b);

/// Of pairs, by the signed ranks of their differences, as R's
/// `wilcox.test(paired = TRUE, exact = FALSE)`.
TestResult wilcoxon_test(std::span<const double> a, std::span<const double> b);

}  // namespace foreload
