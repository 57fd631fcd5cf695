#include "trackers/predictors/batch/auto/peak/surges.hpp"

namespace foreload::batch_auto {
namespace {

// One in about eight months, and most add from a quarter to a half. These were chosen on real
// loads.
constexpr float surges_per_day = 0.004F;
constexpr float weibull_scale = 0.35F;
constexpr float weibull_shape = 4;

/// From 0 for a level to 1 for a load that people make. A load falls about as often as it rises,
/// and by much of its height. One whose days are all alike is made by machines, which seldom
/// surprise.
float exposure(const History& history, const PeakFeatures& features) {
  const auto falls = static_cast<float>((history.changes < 0).count());
  const auto rises = static_cast<float>((history.changes > 0).count());
  return credence(4 * falls / (rises + 1)) * credence(5 * features.daily().swing) *
         std::lerp(0.1F, 1.0F, credence(200 * features.variation()));
}

}  // namespace

Surges::Surges(const History& history, const PeakFeatures& features)
    : zero_(features.daily().zero),
      per_step_(surges_per_day * exposure(history, features) *
                static_cast<float>(history.step / std::chrono::days(1))) {}

float Surges::chance(float limit, float usual, Index steps) const {
  if (!(usual > zero_)) return 0;
  const float needed = std::log1p(std::max(0.0F, limit - usual) / (usual - zero_));
  const float enough = std::exp(-std::pow(needed / weibull_scale, weibull_shape));
  return -std::expm1(-per_step_ * static_cast<float>(steps) * enough);
}

float Surges::bound(float usual) const {
  return usual + 2 * std::max(0.0F, usual - zero_);
}

}  // namespace foreload::batch_auto
