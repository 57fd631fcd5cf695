#include "predictors/batch/auto/panel.hpp"

#include "predictors/batch/auto/medians.hpp"

namespace foreload::batch_auto {
namespace {

/// A smooth rhythm is drawn through the medians of this many hours.
constexpr double smoothing_hours = 4;

/// A single cycle has no others to outvote a few hours' disruption, so it is smoothed harder.
constexpr double lone_cycle_smoothing_hours = 8;

/// A pattern has broken if this share of the last cycle missed it by this many times the usual.
constexpr double break_share = 0.8;
constexpr double break_ratio = 5;

/// A replay cannot show in time that a pattern is new, as no expert has had the new one to forecast
/// from. A few hours' disruption does not count.
bool has_broken(std::span<const double> rhythm, std::span<const double> means, std::size_t cycle) {
  if (means.size() < 3 * cycle) return false;
  Means misses(std::min(means.size(), 7 * cycle));
  for (std::size_t back = 0; back < misses.size(); ++back) {
    const std::size_t t = means.size() - 1 - back;
    misses[back] = std::abs(means[t] - rhythm[t]);
  }
  const double limit = break_ratio * median_in_place(std::span(misses).subspan(cycle));
  const auto large = std::ranges::count_if(std::span(misses).first(cycle),
                                           [&](double miss) { return miss > limit; });
  return static_cast<double>(large) > break_share * static_cast<double>(cycle);
}

}  // namespace

Panel::Panel(std::span<const double> means, const Calendar& calendar) : means_(means) {
  const auto history = static_cast<double>(means.size());
  const double cycle = calendar.cycle;

  // Windows are spread on a log scale: at five-minute steps, 85 minutes, six hours and a day.
  const double span = std::min(cycle, history);
  const std::size_t brief = nearest_count(std::pow(span, 0.5));
  const std::size_t medium = nearest_count(std::pow(span, 0.75));
  const std::size_t whole = nearest_count(span);
  experts_ = {{1}, {brief}, {medium}, {whole}};
  understudy_ = experts_.size() - 1;

  // Hosts run jobs by the hour too.
  if (calendar.hour >= 2 && history > 3 * calendar.hour) {
    experts_.push_back({0, calendar.hour, seasonal_median(means, calendar.hour, 7)});
  }
  if (history <= cycle) return;

  experts_.push_back({nearest_count(7 * cycle)});
  const auto add = [&](const Means& rhythm, std::initializer_list<std::size_t> windows) {
    for (const std::size_t window : windows) experts_.push_back({window, cycle, rhythm});
  };

  // Once the pattern has broken, only the last cycle says anything about the next.
  const Means usual = seasonal_median(means, cycle, 7);
  const bool broken = has_broken(usual, means, nearest_count(cycle));
  const auto rhythm_of = [&](std::span<const double> series, std::size_t cycles) {
    return seasonal_median(series, cycle, broken ? 1 : cycles);
  };
  const Means smooth = running_median(means, calendar.window(smoothing_hours));
  add(rhythm_of(running_median(means, calendar.window(lone_cycle_smoothing_hours)), 1), {0});
  add(rhythm_of(means, 3), {0});
  add(broken ? rhythm_of(means, 1) : usual, {0, 1, whole});
  add(rhythm_of(smooth, 3), {brief});
  add(rhythm_of(smooth, 7), {0, 1, whole});
}

Panel::View Panel::view(std::size_t origin, std::size_t samples) const {
  std::size_t end = origin;
  while (std::isnan(means_[end - 1])) --end;

  View view{origin, PerExpert(size())};
  Means offsets;
  offsets.reserve(samples);
  for (std::size_t i = 0; i < size(); ++i) {
    const Expert& expert = experts_[i];
    const std::size_t window = std::min(expert.window, end);
    const std::size_t stride = window / samples + 1;
    // The rhythm as it stands at the origin is the one that is forecast for a period later.
    const std::size_t period = nearest_count(expert.period);
    offsets.clear();
    for (std::size_t back = 1; back <= window; back += stride) {
      const std::size_t t = end - back;
      offsets.push_back(means_[t] - (expert.rhythm.empty() ? 0 : expert.rhythm[t + period]));
    }
    view.levels[i] = offsets.empty() ? 0 : median_in_place(offsets);
  }
  return view;
}

void Panel::forecast(const View& view, std::size_t ahead, std::span<double> forecasts) const {
  for (std::size_t i = 0; i < size(); ++i) {
    const Expert& expert = experts_[i];
    forecasts[i] = view.levels[i];
    if (expert.rhythm.empty()) continue;
    forecasts[i] += expert.rhythm[view.origin + phase_of(ahead, expert.period)];
    if (std::isnan(forecasts[i])) forecasts[i] = view.levels[understudy_];
  }
}

}  // namespace foreload::batch_auto
