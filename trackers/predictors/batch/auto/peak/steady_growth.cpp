#include "trackers/predictors/batch/auto/peak/steady_growth.hpp"

namespace foreload::batch_auto {
namespace {

// A history's last value is 0, and each trust is from 0 to 1.

/// How far back the values keep to the line. One small blip ends the straightest line, but not
/// this.
float steps_along(const History& history, const RecentLine& line) {
  const auto is_near = [&](Index age) {
    const float fall = line.slope * static_cast<float>(age);
    return std::abs(history.x[history.size() - 1 - age] + fall) < 0.05F * fall;
  };
  Index steps = line.steps;
  while (steps < std::min(history.size(), 4 * history.spans.week) && is_near(steps)) ++steps;
  return static_cast<float>(steps);
}

float trust_in_line(const History& history, const RecentLine& line, float length, float ahead) {
  if (!(line.slope * length > 10 * history.x.maxCoeff())) return 0;
  const float share = length / static_cast<float>(std::min(history.size(), 4 * history.spans.week));
  return credence(line.straightness / 15) * credence(16 * length / ahead) *
         std::clamp(10 * share - 4, 0.0F, 1.0F);
}

/// The mean pace shows only over weeks, and only in a history of many steps.
float trust_in_steps(const Array& daily_changes, float days_ahead) {
  const float rise = daily_changes.sum();
  if (daily_changes.size() < 14 || !(rise > 0.8F * daily_changes.abs().sum())) return 0;
  const float share_in_steps =
      std::clamp(1 - rough_median(daily_changes) / daily_changes.mean(), 0.0F, 1.0F);
  return 0.8F * share_in_steps * credence(rise / daily_changes.matrix().norm()) *
         credence(days_ahead / 7);
}

}  // namespace

void follow_steady_growth(const History& history, const PeakGuesses& guesses, Index steps,
                          const PeakQuantiles& quantiles, PeakLead& lead) {
  const auto ahead = static_cast<float>(steps);
  const float days = ahead / static_cast<float>(guesses.daily().day);
  const float place = quantiles.quantile(0.5F);
  const Array& changes = guesses.daily_changes();
  float median = lead.from_spreads(place);
  if (const float trust = trust_in_steps(changes, days); trust > 0)
    median = std::lerp(median, changes.mean() * days, trust);

  const RecentLine& line = guesses.line();
  const float length = steps_along(history, line);
  if (const float trust = trust_in_line(history, line, length, ahead); trust > 0) {
    median = std::lerp(median, line.slope * ahead, trust);
    const float margin =
        line.slope * (0.1F * ahead * std::sqrt(ahead / length) + 3 * length / line.straightness);
    const float in_spreads = PeakTail::gain * (quantiles.quantile(0.95F) - place);
    const float narrow = std::min(lead.spread, margin / (in_spreads + 1e-6F));
    lead.spread *= std::pow(narrow / lead.spread, trust * credence(line.straightness / 200));
  }
  lead.middle = median - lead.spread * place;
}

}  // namespace foreload::batch_auto
