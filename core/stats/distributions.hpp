#pragma once

// The few distributions that the models and tests need. This keeps Boost.Math to one file.

namespace foreload {

/// The value below which this share lies, for a share strictly between 0 and 1.
double normal_quantile(double share);
double student_quantile(double share, double freedom);

// The chance of a value above `x`.
double normal_tail(double x);
double student_tail(double x, double freedom);
double fisher_tail(double x, double freedom_above, double freedom_below);
double kolmogorov_tail(double x);

}  // namespace foreload
