#include "predictors/batch/auto/weekdays.hpp"

#include "predictors/batch/auto/medians.hpp"

namespace foreload::batch_auto {
namespace {

constexpr double smoothing_hours = 2;

/// A weekend holds at least this share of its week's departures, and no 24 hours hold more than
/// this share of it.
constexpr double least_weekend_share = 0.75;
constexpr double most_day_share = 2.0 / 3;

}  // namespace

Means weekday_departures(std::span<const double> means, const Calendar& calendar) {
  const Means usual = seasonal_median(means, calendar.day, 7);
  Means departures(means.size());
  for (std::size_t t = 0; t < means.size(); ++t) {
    // `usual` looks back, so it is read four days on, or as near to that as it has a full week.
    const double days_before = std::floor(static_cast<double>(t) / calendar.day);
    const double days_after = std::floor(static_cast<double>(means.size() - 1 - t) / calendar.day);
    const double days_on = std::min(std::max(4.0, 7 - days_before), days_after + 1);
    departures[t] = means[t] - usual[t + nearest_count(days_on * calendar.day)];
  }
  return running_median(departures, calendar.window(smoothing_hours));
}

Steps lone_weekend(std::span<const double> departures, const Calendar& calendar) {
  const std::size_t size = departures.size();
  if (size >= nearest_count(2 * calendar.week)) return {};
  const std::size_t half_day = nearest_count(calendar.day / 2);
  const std::size_t length = 4 * half_day;

  std::vector<double> sums{0};
  for (const double departure : departures) sums.push_back(sums.back() + or_zero(departure));
  const auto lull = [&](std::size_t from, std::size_t steps) {
    return sums[from] - sums[from + steps];
  };

  std::size_t start = 0;
  for (std::size_t t = 0; t + length <= size; ++t) {
    if (lull(t, length) > lull(start, length)) start = t;
  }
  if (start < half_day || start + length + half_day > size) return {};

  double upheaval = 0;
  const std::size_t week_end = std::min(start + length + 5 * half_day, size);
  for (std::size_t t = start - std::min(start, 5 * half_day); t < week_end; ++t) {
    upheaval += std::abs(or_zero(departures[t]));
  }
  if (lull(start, length) <= least_weekend_share * upheaval) return {};
  for (const std::size_t from : {start, start + half_day, start + 2 * half_day}) {
    if (lull(from, 2 * half_day) > most_day_share * lull(start, length)) return {};
  }
  return {start, start + length};
}

}  // namespace foreload::batch_auto
