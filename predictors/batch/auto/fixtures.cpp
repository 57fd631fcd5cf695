#include "predictors/batch/auto/fixtures.hpp"

#include <functional>

#include "predictors/batch/auto/medians.hpp"
#include "predictors/batch/auto/weekdays.hpp"

namespace foreload::batch_auto {
namespace {

/// A burst is a departure from the median of this many hours around it.
constexpr double burst_surroundings_hours = 6;

/// An effect must be this many times the median departure. Bursts have the higher bar, as they are
/// not smoothed, and the experts' rhythms pick up the mild ones.
constexpr double least_weekday_effect = 3;
constexpr double least_burst = 10;

/// A true fixture accounts for two departures of its size in two periods. Where there are many
/// more, some fall at the same time by chance.
constexpr std::ptrdiff_t most_departures_per_effect = 3;

/// The sizes that exceed `least`, in order.
std::vector<double> sizes_over(double least, std::span<const double> values) {
  std::vector<double> sizes;
  for (const double value : values) {
    if (std::abs(value) > least) sizes.push_back(std::abs(value));
  }
  std::ranges::sort(sizes);
  return sizes;
}

/// The departure that the last two periods agree on, `ahead` steps into the next. A third period
/// stands in for a gap.
double agreed(std::span<const double> departures, double period, std::size_t ahead) {
  const auto before = [&](double periods) {
    const std::size_t back = nearest_count(periods * period) - ahead;
    return back > 0 && back <= departures.size() ? departures[departures.size() - back] : NAN;
  };
  const auto known = [&](double value) { return std::isnan(value) ? or_zero(before(3)) : value; };
  return median_of_three(0, known(before(1)), known(before(2)));
}

/// What happened twice running, by more than noise or chance would explain.
Fixture recurring(std::span<const double> departures, double period, double least_effect) {
  Fixture fixture{period, Means(static_cast<std::size_t>(std::ceil(period)))};
  for (std::size_t ahead = 0; ahead < fixture.effect.size(); ++ahead) {
    fixture.effect[ahead] = agreed(departures, period, ahead);
  }

  const auto recent = departures.last(std::min(departures.size(), nearest_count(2 * period)));
  Means sizes(recent.size());
  std::ranges::transform(recent, sizes.begin(), [](double value) { return std::abs(value); });
  const double least = least_effect * or_zero(median_in_place(sizes));
  const std::vector<double> all = sizes_over(least / 2, recent);
  const std::vector<double> repeated = sizes_over(least / 2, fixture.effect);
  for (double& effect : fixture.effect) {
    const auto peers = [half = std::abs(effect) / 2](const std::vector<double>& sorted) {
      return sorted.end() - std::ranges::lower_bound(sorted, half);
    };
    if (std::abs(effect) <= least || peers(all) > most_departures_per_effect * peers(repeated)) {
      effect = 0;
    }
  }
  return fixture;
}

/// Takes out no more than was there, so that a night without its backup leaves no hole.
void remove(const Fixture& fixture, std::span<const double> departures, Means& means) {
  for (std::size_t t = 0; t < means.size(); ++t) {
    const double effect = fixture.effect[phase_behind(means.size() - t, fixture.period)];
    means[t] -= median_of_three(0, effect, or_zero(departures[t]));
  }
}

}  // namespace

std::vector<Fixture> extract_fixtures(Means& means, const Calendar& calendar) {
  std::vector<Fixture> fixtures;
  if (calendar.day < 2) return fixtures;

  if (means.size() >= nearest_count(calendar.week)) {
    const Means departures = weekday_departures(means, calendar);
    Fixture weekdays = recurring(departures, calendar.week, least_weekday_effect);
    const auto [from, to] = lone_weekend(departures, calendar);
    for (std::size_t t = from; t < to; ++t) {
      weekdays.effect[phase_behind(means.size() - t, calendar.week)] = or_zero(departures[t]);
    }
    remove(weekdays, departures, means);
    fixtures.push_back(std::move(weekdays));
  }
  for (const double period : {calendar.day, calendar.week}) {
    if (means.size() <= nearest_count(period)) break;
    Means bursts = running_median(means, calendar.window(burst_surroundings_hours));
    std::ranges::transform(means, bursts, bursts.begin(), std::minus());
    fixtures.push_back(recurring(bursts, period, least_burst));
    remove(fixtures.back(), bursts, means);
  }
  return fixtures;
}

}  // namespace foreload::batch_auto
