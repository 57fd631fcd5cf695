#include "trackers/predictors/online/auto/experts.hpp"

#include <algorithm>
#include <limits>
#include <numeric>
#include <span>

namespace foreload {
namespace {

/// Memories and windows, in steps.
constexpr double fast_memory = 4;
constexpr double baseline_memory = 16;
constexpr double slow_memory = 250;
constexpr std::size_t short_window = 30;
constexpr std::size_t long_window = 300;

/// Smoothed samples are much like their neighbours, so the long median takes one in so many.
constexpr std::size_t long_stride = 4;

/// A slope is believed only if it held through this many consecutive spans of the trend.
constexpr std::size_t slope_spans = 2;
constexpr std::size_t min_slope_span = 10;

/// The median of what `vote(lag)` says for each lag, or `otherwise` if there are none.
double median_vote(std::span<const std::size_t> lags, double otherwise, auto vote) {
  if (lags.empty()) return otherwise;
  std::array<double, PeriodFinder::max_lags> storage{};
  const auto votes = std::span(storage).first(lags.size());
  std::ranges::transform(lags, votes.begin(), vote);
  const auto middle = votes.begin() + std::ssize(votes) / 2;
  std::nth_element(votes.begin(), middle, votes.end());
  if (votes.size() % 2 == 1) return *middle;
  return std::midpoint(*middle, *std::max_element(votes.begin(), middle));
}

}  // namespace

Experts::Experts()
    : fast_mean_(FadingMean::with_memory(fast_memory)),
      baseline_(FadingMean::with_memory(baseline_memory)),
      slow_mean_(FadingMean::with_memory(slow_memory)),
      short_window_(short_window),
      long_window_(long_window / long_stride) {}

void Experts::learn(const Observation& now) {
  samples_.push(now.sample);
  trends_.push(now.trend);
  fast_mean_.add(now.sample);
  baseline_.add(now.sample);
  slow_mean_.add(now.sample);
  overall_mean_.add(now.sample);

  // The trend follows the mean of the samples, and the median of skewed samples lies far from it.
  // Smoothing them first brings the two together, and still leaves bursts out.
  short_window_.add(fast_mean_.mean());
  if (step_++ % long_stride == 0) long_window_.add(fast_mean_.mean());

  // Smoothing also lets a timer that is a step early or late match itself.
  periods_.add(now.measured ? fast_mean_.mean() - baseline_.mean() : 0);
}

PerExpert Experts::trend_ahead(std::size_t steps, const Projection& projection) const {
  const double trend = trends_.ago(0);
  PerExpert forecasts{};
  forecasts[expert::hold] = trend;
  forecasts[expert::last_sample] = projection.at(samples_.ago(0));
  forecasts[expert::fast_mean] = projection.at(fast_mean_.mean());
  forecasts[expert::slow_mean] = projection.at(slow_mean_.mean());
  forecasts[expert::short_median] = projection.at(short_window_.median());
  forecasts[expert::long_median] = projection.at(long_window_.median());
  forecasts[expert::overall_mean] = projection.at(overall_mean_.value());
  forecasts[expert::drift] = trend + static_cast<double>(steps) * steady_slope(steps);

  // The trend when the cycle was last in the phase that it will be in, plus the share of the
  // present difference from the last cycle that the tracker will still remember by then.
  forecasts[expert::cycle] = median_vote(periods_.lags(), trend, [&](std::size_t lag) {
    const std::size_t same_phase = lag - 1 - (steps - 1) % lag;
    return trends_.ago(same_phase) + (1 - projection.gain) * (trend - trends_.ago(lag));
  });
  return forecasts;
}

PerExpert Experts::next_sample() const {
  PerExpert forecasts{};
  forecasts[expert::hold] = trends_.ago(0);
  forecasts[expert::last_sample] = samples_.ago(0);
  forecasts[expert::fast_mean] = fast_mean_.mean();
  forecasts[expert::slow_mean] = slow_mean_.mean();
  forecasts[expert::short_median] = short_window_.median();
  forecasts[expert::long_median] = long_window_.median();
  forecasts[expert::overall_mean] = overall_mean_.value();
  forecasts[expert::drift] = fast_mean_.mean();  // On a slope, samples run ahead of the trend.
  forecasts[expert::cycle] = median_vote(periods_.lags(), trends_.ago(0),
                                         [&](std::size_t lag) { return samples_.ago(lag - 1); });
  return forecasts;
}

/// The gentlest slope of the last few spans, or 0 if they differ in sign, so that a single step
/// is never extended. A span is as long as the horizon, if the history allows.
double Experts::steady_slope(std::size_t steps) const {
  const std::size_t span =
      std::min(std::max(steps, min_slope_span), (trends_.size() - 1) / slope_spans);
  if (span == 0) return 0;

  double least = std::numeric_limits<double>::max();
  double most = std::numeric_limits<double>::lowest();
  for (std::size_t i = 0; i < slope_spans; ++i) {
    const double rise = trends_.ago(i * span) - trends_.ago((i + 1) * span);
    least = std::min(least, rise);
    most = std::max(most, rise);
  }
  return std::clamp(0.0, least, most) / static_cast<double>(span);
}

void Experts::reset() {
  samples_.clear();
  trends_.clear();
  step_ = 0;
  fast_mean_.clear();
  baseline_.clear();
  slow_mean_.clear();
  overall_mean_ = {};
  short_window_.clear();
  long_window_.clear();
  periods_.clear();
}

}  // namespace foreload
