#include "core/stats/anomalies.hpp"

#include <cfloat>
#include <numeric>

#include "core/stats/change_points.hpp"
#include "core/stats/summary.hpp"

namespace foreload {
namespace {

/// Levels that differ by less than this share of the median, or than the noise, are one state.
constexpr double min_difference = 0.2;

double median_in(std::span<const double> values) {
  return median_of({values.begin(), values.end()});
}

double state_width(std::span<const double> x) {
  std::vector<double> moves(x.size());
  for (std::size_t t = 1; t < x.size(); ++t) moves[t] = std::abs(x[t] - x[t - 1]);
  return std::max(min_difference * std::abs(median_in(x)), 2 * median_of(moves));
}

/// For each step, the level of its segment's state.
std::vector<double> states_of(std::span<const double> x, const Segments& segments, double width) {
  std::vector<double> means(segments.size());
  std::ranges::transform(segments, means.begin(), [&](Segment s) { return mean_of(s.of(x)); });
  const std::vector<double> levels = cluster_by_quality(means, width);
  std::vector<double> states;
  for (std::size_t i = 0; i < segments.size(); ++i) states.resize(segments[i].end, levels[i]);
  return states;
}

/// Whether three quarters of the states lie beyond `level`, by more than `width` and on its side.
bool mostly_beyond(std::span<const double> states, double level, double width) {
  const auto beyond = std::ranges::count_if(states, [&](double state) {
    return width > 0 ? state > level + width : state < level + width;
  });
  return 4 * beyond >= 3 * std::ssize(states);
}

/// A rhythm can move the median too, so most steps must have moved with it. That holds at every cut
/// near a shift, and of those the one with the greatest contrast stands for it.
std::vector<Shift> find_shifts(std::span<const double> x, std::span<const double> states,
                               const Segments& segments, std::size_t lasting, double width) {
  std::vector<Shift> shifts;
  double best_contrast = 0;
  for (const Segment& segment : segments) {
    if (segment.begin < lasting || segment.begin + lasting > states.size()) continue;
    const auto before = states.subspan(segment.begin - lasting, lasting);
    const auto after = states.subspan(segment.begin, lasting);
    const Shift shift{segment.begin, median_in(before), median_in(after)};
    const double towards = std::copysign(std::max(width, DBL_MIN), shift.after - shift.before);
    if (!mostly_beyond(after, shift.before, towards) ||
        !mostly_beyond(before, shift.after, -towards))
      continue;
    const double contrast = std::abs(mean_of(x.subspan(segment.begin, lasting)) -
                                     mean_of(x.subspan(segment.begin - lasting, lasting)));
    const bool same = !shifts.empty() && shift.at - shifts.back().at < lasting;
    if (same && contrast <= best_contrast) continue;
    (same ? shifts.back() : shifts.emplace_back()) = shift;
    best_contrast = contrast;
  }
  return shifts;
}

void add_disruptions(std::span<const double> x, std::span<const double> states, Segment era,
                     double width, std::vector<Disruption>& disruptions) {
  const double usual = median_in(era.of(states));
  for (std::size_t begin = era.begin; begin < era.end; ++begin) {
    std::size_t end = begin;
    while (end < era.end && std::abs(states[end] - usual) > width) ++end;
    if (end == begin) continue;
    const Segment when{begin, end};
    disruptions.push_back({when, usual, mean_of(when.of(x))});
    begin = end;
  }
}

}  // namespace

std::vector<double> cluster_by_quality(std::span<const double> values, double diameter) {
  std::vector<std::size_t> left(values.size());
  std::iota(left.begin(), left.end(), std::size_t{0});
  std::ranges::sort(left, {}, [&](std::size_t i) { return values[i]; });

  std::vector<double> levels(values.size());
  while (!left.empty()) {
    auto largest = std::ranges::subrange(left.begin(), left.begin());
    for (auto first = left.begin(), end = first; first != left.end(); ++first) {
      while (end != left.end() && values[*end] - values[*first] <= diameter) ++end;
      if (end - first > std::ssize(largest)) largest = {first, end};
    }
    Mean mean;
    for (const std::size_t i : largest) mean.add(values[i]);
    for (const std::size_t i : largest) levels[i] = mean.value();
    left.erase(largest.begin(), largest.end());
  }
  return levels;
}

Anomalies find_anomalies(std::span<const double> x, std::size_t lasting) {
  const Segments segments = find_segments(x);
  const double width = state_width(x);
  const std::vector<double> states = states_of(x, segments, width);

  Anomalies anomalies{find_shifts(x, states, segments, lasting, width), {}};
  std::size_t begin = 0;
  for (const Shift& shift : anomalies.shifts) {
    add_disruptions(x, states, {begin, shift.at}, width, anomalies.disruptions);
    begin = shift.at;
  }
  add_disruptions(x, states, {begin, x.size()}, width, anomalies.disruptions);
  return anomalies;
}

}  // namespace foreload
