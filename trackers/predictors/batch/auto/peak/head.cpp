#include "trackers/predictors/batch/auto/peak/head.hpp"

#include <algorithm>

namespace foreload::batch_auto {
namespace {

float log_odds(float share) {
  return std::log(share / (1 - share));
}

/// The first of the two neighbours that enclose `value`, or that are nearest to it.
template <class Values>
std::size_t lower_neighbour(const Values& sorted, float value) {
  return static_cast<std::size_t>(std::upper_bound(sorted.begin() + 1, sorted.end() - 1, value) -
                                  sorted.begin() - 1);
}

}  // namespace

PeakQuantiles::PeakQuantiles(const Eigen::Ref<const Eigen::VectorXf>& outputs,
                             const PeakLead::Input& input)
    : weights(outputs.head<PeakGuesses::count>()),
      shift(std::tanh(outputs[gaps_at + median])),
      gaps(0.3F * outputs.segment<count>(gaps_at).array().min(12).max(-20).exp()) {
  // The network learns only where to depart from the best single guess.
  constexpr float head_start = 4;
  weights[PeakGuesses::count - 1] += head_start * input[PeakGuesses::count];
  weights = (weights - weights.maxCoeff()).max(-30).exp();
  weights /= weights.sum();
  centre = (weights * input.head<PeakGuesses::count>().array()).sum();
  gaps[median] = gaps[median - 1] + gaps[median + 1];
  places[median] = std::sinh(centre) + max_shift * shift * gaps[median];
  for (Index i = median + 1; i < count; ++i) places[i] = places[i - 1] + gaps[i];
  for (Index i = median - 1; i >= 0; --i) places[i] = places[i + 1] - gaps[i];
}

float PeakQuantiles::chance_below(float place) const {
  const std::size_t i = lower_neighbour(places, place);
  const auto pair = places.segment<2>(static_cast<Index>(i));
  const float along = (place - pair[0]) / std::max(pair[1] - pair[0], 1e-9F);
  const float odds = std::lerp(log_odds(shares[i]), log_odds(shares[i + 1]), along);
  return 1 / (1 + std::exp(-std::clamp(odds, -30.0F, 30.0F)));
}

float PeakQuantiles::quantile(float share) const {
  const std::size_t i = lower_neighbour(shares, share);
  const auto pair = places.segment<2>(static_cast<Index>(i));
  const float low = log_odds(shares[i]);
  return std::lerp(pair[0], pair[1], (log_odds(share) - low) / (log_odds(shares[i + 1]) - low));
}

}  // namespace foreload::batch_auto
