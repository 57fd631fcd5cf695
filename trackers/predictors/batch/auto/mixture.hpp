#pragma once

#include "trackers/predictors/batch/auto/features.hpp"

namespace foreload::batch_auto {

using PerKernel = Eigen::Array<float, kernel_count, 1>;

/// The distribution of one outcome: a weighted sum of kernels, each with a width on either side of
/// its centre. At `z` widths from the centre a kernel's CDF is
///
///     u^3 / (1 + u^3),  where u = z + sqrt(1 + z^2)
///
/// which has tails as heavy as real errors, and needs no transcendental function.
struct Mixture {
  PerKernel centres;
  PerKernel weights;  ///< they sum to 1
  PerKernel below;
  PerKernel above;

  /// Each kernel as seen from one value.
  struct View {
    PerKernel width;     ///< on that side
    PerKernel distance;  ///< `|z|`
    PerKernel root;      ///< `sqrt(1 + z^2)`
    PerKernel tail;      ///< its mass beyond the value, at most a half

    [[nodiscard]] PerKernel density() const { return 3 * tail * (1 - tail) / (root * width); }
  };

  [[nodiscard]] View view_from(float value) const;

  [[nodiscard]] float chance_below(float value) const;

  /// `guess` only saves time.
  [[nodiscard]] float quantile(float share, float guess) const;

 private:
  [[nodiscard]] float chance_below(float value, const View& view) const;
};

}  // namespace foreload::batch_auto
