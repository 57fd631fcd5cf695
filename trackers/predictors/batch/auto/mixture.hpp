#pragma once

#include "trackers/predictors/batch/auto/features.hpp"

namespace foreload::batch_auto {

using PerKernel = Eigen::Array<float, kernel_count, 1>;

/// The distribution of one outcome: a weighted sum of kernels, each with a width on either side of
/// its centre. At `z` widths from the centre a kernel's CDF is
///
///     u^3 / (1 + u^3),  where u = z + sqrt(1 + z^2)
///
/// which has tails as heavy as real errors, and needs no transcendental function. Its two halves
/// are then weighted apart, since some series can move only one way.
struct Mixture {
  PerKernel centres;
  PerKernel weights;  ///< they sum to 1
  PerKernel below;
  PerKernel above;
  float share_above = 0.5F;  ///< of each kernel

  /// Each kernel as seen from one value.
  struct View {
    PerKernel width;     ///< on that side
    PerKernel distance;  ///< `|z|`
    PerKernel root;      ///< `sqrt(1 + z^2)`
    PerKernel tail;      ///< its mass beyond the value, if its halves were equal
    PerKernel mass;      ///< of that side, over a half
    PerKernel is_below;  ///< 1 if the value is below its centre, or else 0

    [[nodiscard]] PerKernel density() const {
      return 3 * mass * tail * (1 - tail) / (root * width);
    }
  };

  [[nodiscard]] View view_from(float value) const;

  [[nodiscard]] float chance_below(float value) const;

  /// `guess` only saves time.
  [[nodiscard]] float quantile(float share, float guess) const;

 private:
  [[nodiscard]] float chance_below(const View& view) const;
};

}  // namespace foreload::batch_auto
