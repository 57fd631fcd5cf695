#include "predictors/online/auto/period_finder.hpp"

#include <algorithm>
#include <cmath>

namespace foreload {
namespace {

/// Swings are measured in units of their recent size, and capped, so that the result has no unit
/// and one burst cannot drown the pattern.
constexpr double swing_memory = 30;
constexpr double max_swing = 3;

/// Steps over which the autocorrelation fades by a factor of e.
constexpr double correlation_memory = 400;

/// Periods change slowly, so fading and ranking are done once in this many steps.
constexpr std::size_t review_steps = 16;
static_assert(PeriodFinder::max_lag % review_steps == 0);

/// Anything smaller counts as 0, which keeps an idle signal clear of slow subnormal numbers.
constexpr float negligible = 1e-6F;

float flushed(float value) {
  return std::abs(value) < negligible ? 0 : value;
}

}  // namespace

PeriodFinder::PeriodFinder() : usual_swing_(FadingMean::with_memory(swing_memory)) {}

void PeriodFinder::add(double swing) {
  usual_swing_.add(std::abs(swing));
  const double relative = usual_swing_.mean() > 0 ? swing / usual_swing_.mean() : 0;
  correlate(flushed(static_cast<float>(std::clamp(relative, -max_swing, max_swing))));
  if (newest_ % review_steps == 0) {
    fade();
    choose_lags();
  }
}

void PeriodFinder::correlate(float swing) {
  for (std::size_t i = 0; i < max_lag; ++i) correlation_[i] += swing * past_[newest_ + i];
  newest_ = (newest_ + max_lag - 1) % max_lag;
  past_[newest_] = past_[newest_ + max_lag] = swing;
}

void PeriodFinder::fade() {
  const auto kept = static_cast<float>(1 - review_steps / correlation_memory);
  for (float& correlation : correlation_) correlation = flushed(kept * correlation);
}

void PeriodFinder::choose_lags() {
  const auto strength = [this](std::size_t lag) { return correlation_[lag - 1]; };

  // Until it first falls to zero, the autocorrelation shows only that the signal is smooth.
  std::size_t lag = 1;
  while (lag <= max_lag && strength(lag) > 0) ++lag;

  // An insertion sort that keeps the strongest few.
  lag_count_ = 0;
  float to_beat = 0;
  for (; lag <= max_lag; ++lag) {
    if (strength(lag) <= to_beat) continue;
    lag_count_ = std::min(lag_count_ + 1, max_lags);
    std::size_t place = lag_count_ - 1;
    for (; place > 0 && strength(lags_[place - 1]) < strength(lag); --place) {
      lags_[place] = lags_[place - 1];
    }
    lags_[place] = lag;
    if (lag_count_ == max_lags) to_beat = strength(lags_.back());
  }
}

}  // namespace foreload
