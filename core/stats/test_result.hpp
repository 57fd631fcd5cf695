#pragma once

#include <cmath>

namespace foreload {

/// Both are NaN where the data cannot decide: too few values, or none that differ.
struct TestResult {
  double statistic = NAN;
  double p = NAN;  ///< the chance of so extreme a statistic, if the null hypothesis holds
};

}  // namespace foreload
