#include "cli/reader/calendar_months.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace foreload {
namespace {

int days_in(cctz::civil_month month) {
  return (cctz::civil_day(month + 1) - 1).day();
}

}  // namespace

std::optional<CalendarMonths> CalendarMonths::of(std::span<const Sample> samples,
                                                 const Zone& zone) {
  const auto too_soon = [](Sample a, Sample b) { return b.time - a.time < 27 * 86400; };
  if (samples.size() < 2 || std::ranges::adjacent_find(samples, too_soon) != samples.end())
    return std::nullopt;

  std::optional<CalendarMonths> found;
  for (const Zone& each : {zone, Zone("UTC")}) {
    std::vector<cctz::civil_second> clocks;
    for (const Sample& sample : samples) clocks.push_back(each.clock_at(sample.time));
    const auto ends_month = [](auto clock) {
      return clock.day() == days_in(cctz::civil_month(clock));
    };
    const int day = std::ranges::all_of(clocks, ends_month)
                        ? 31
                        : std::ranges::max(clocks, {}, &cctz::civil_second::day).day();
    bool same_day = true;
    bool same_hour = true;
    std::int64_t months = 0;
    for (const cctz::civil_second clock : clocks) {
      const cctz::civil_month month(clock);
      same_day &= clock.day() == std::min(day, days_in(month));
      same_hour &= clock.hour() == clocks.front().hour();
      months = std::gcd(months, month - cctz::civil_month(clocks.front()));
    }
    if (!same_day || months < 1 || months > 120) continue;
    CalendarMonths calendar(each, samples.back().time, static_cast<int>(months), day);
    if (same_hour) return calendar;
    if (!found) found = calendar;
  }
  return found;
}

double CalendarMonths::nearest(double time) const {
  const cctz::civil_second last = zone_.clock_at(last_);
  const cctz::civil_month month =
      cctz::civil_month(last) + std::llround(Seconds(time - last_) / mean_month);
  const cctz::civil_second local(month.year(), month.month(), std::min(day_, days_in(month)),
                                 last.hour(), last.minute(), last.second());
  // Where clocks jump over that time, an hour later is the instant of the jump.
  const auto instants = zone_.instants_of(local);
  return (instants ? instants : zone_.instants_of(local + 3600))
      .value_or(Zone::Instants{time, time})
      .earlier;
}

}  // namespace foreload
