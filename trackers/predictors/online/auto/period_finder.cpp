#include "trackers/predictors/online/auto/period_finder.hpp"

#include <algorithm>
#include <cmath>

namespace foreload {
namespace {

/// Swings are measured in units of their recent size, and capped, so that the result has no unit
/// and one burst cannot drown the pattern.
constexpr double swing_memory = 30;
constexpr double max_swing = 2.5;

/// Steps over which the autocorrelation fades by a factor of e.
constexpr double correlation_memory = 320;

/// A swing is kept as a whole number of these parts of its usual size.
constexpr double parts = 40;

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
  swings_[review_steps - ++unreviewed_] =
      static_cast<std::int8_t>(parts * std::clamp(relative, -max_swing, max_swing));
  if (unreviewed_ < review_steps) return;

  correlate();
  choose_lags();
  std::shift_right(swings_.begin(), swings_.end(), review_steps);
  unreviewed_ = 0;
}

// Processors multiply and add pairs of 16-bit numbers in one instruction.
void PeriodFinder::correlate() {
  std::array<std::int16_t, review_steps + max_lag> wide{};
  std::ranges::copy(swings_, wide.begin());
  const auto kept = static_cast<float>(1 - review_steps / correlation_memory);
  for (std::size_t lag = 1; lag <= max_lag; ++lag) {
    std::int32_t sum = 0;
    for (std::size_t age = 0; age < review_steps; ++age) sum += wide[age] * wide[age + lag];
    correlation_[lag - 1] = flushed(kept * (correlation_[lag - 1] + static_cast<float>(sum)));
  }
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
