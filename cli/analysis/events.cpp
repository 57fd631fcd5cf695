#include "cli/analysis/events.hpp"

#include "trackers/anomaly/incidents.hpp"

namespace foreload {
namespace {

/// A shift lasts this long, or for a third of a shorter series. At three days, a weekend would be
/// one.
constexpr Seconds shift_lasts = std::chrono::days(5);

/// A shorter series is slowed down to this length, so that the detector has time to learn it.
constexpr Seconds min_judged_length = std::chrono::days(4);

}  // namespace

Events Events::of(std::span<const double> values, double start, Seconds step, const Zone* zone) {
  const std::size_t lasting = std::max<std::size_t>(
      1, std::min(static_cast<std::size_t>(shift_lasts / step), values.size() / 3));
  step = std::max(step, min_judged_length / static_cast<double>(values.size()));
  IncidentFinder finder(step, 0, zone);
  for (double index = 0; const double value : values)
    finder.add({start + index++ * step.count(), value});

  const auto index_of = [&](double time) {
    return static_cast<std::size_t>(std::llround(Seconds(time - start) / step));
  };
  const auto median_in = [](std::span<const double> part) {
    return median_of({part.begin(), part.end()});
  };
  Events events;
  for (const Incident& incident : finder.incidents()) {
    const Segment when{index_of(incident.start), std::min(index_of(incident.end), values.size())};
    const double level = mean_of(when.of(values));
    const double before = median_in(values.first(when.begin).last(std::min(when.begin, lasting)));
    const double after = when.begin + lasting <= values.size()
                             ? median_in(values.subspan(when.begin, lasting))
                             : before;
    const bool is_new = events.shifts.empty() || when.begin - events.shifts.back().at > lasting / 2;
    if (is_new && (after - before) / (incident.value - incident.expected) > 0.4) {
      events.shifts.push_back({when.begin, before, after});
    } else {
      events.disruptions.push_back({when, incident.expected, level});
    }
  }
  return events;
}

}  // namespace foreload
