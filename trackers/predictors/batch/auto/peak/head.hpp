#pragma once

#include "trackers/predictors/batch/auto/network.hpp"
#include "trackers/predictors/batch/auto/peak/features.hpp"

namespace foreload::batch_auto {

/// What the outputs of the network for peaks mean: quantiles of the peak, in a lead's spreads.
///
///     median = the guesses' weighted mean + shift * the two gaps beside it
///     each other quantile = its inner neighbour +- gap
struct PeakQuantiles {
  static constexpr Index count = 11;
  static constexpr Index median = count / 2;
  static constexpr std::array<float, count> shares{0.01F, 0.05F, 0.12F, 0.22F, 0.35F, 0.5F,
                                                   0.65F, 0.78F, 0.88F, 0.95F, 0.99F};

  /// The outputs are a score for each guess, and then each quantile's log gap, or the median's
  /// shift. The last says how large a loss to expect, and only training reads it.
  static constexpr Index gaps_at = PeakGuesses::count;
  static constexpr Index difficulty_at = gaps_at + count;

  /// Under 1, so that a wider gap always moves the quantiles beyond it outwards.
  static constexpr float max_shift = 0.7F;

  static Network::Layers layers() {
    return Network::layers_of(PeakFeatures::input_size, PeakLead::input_size, 96,
                              difficulty_at + 1);
  }

  PeakQuantiles(const Eigen::Ref<const Eigen::VectorXf>& outputs, const PeakLead::Input& input);

  // Between the quantiles and beyond them, the log-odds are linear.
  [[nodiscard]] float chance_below(float place) const;
  [[nodiscard]] float quantile(float share) const;

  PeakGuesses::Values weights;
  float centre;  ///< the mean of the compressed guesses, which no wild one can carry far
  float shift;   ///< as a share of the most
  Eigen::Array<float, count, 1> gaps;  ///< the median has the sum of its neighbours'
  Eigen::Array<float, count, 1> places;
};

}  // namespace foreload::batch_auto
