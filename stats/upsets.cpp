#include "stats/upsets.hpp"

#include <numeric>

#include "stats/change_points.hpp"
#include "stats/summary.hpp"

namespace foreload {
namespace {

/// Levels that differ by less than this share of the median, or than the noise, are one state.
constexpr double least_difference = 0.2;

double median_in(std::span<const double> values) {
  return median_of({values.begin(), values.end()});
}

double state_width(std::span<const double> x) {
  std::vector<double> moves(x.size());
  for (std::size_t t = 1; t < x.size(); ++t) moves[t] = std::abs(x[t] - x[t - 1]);
  return std::max(least_difference * std::abs(median_in(x)), 2 * median_of(moves));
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

/// The medians differ at every cut near a shift, so of those the one with the greatest contrast
/// stands for it. Two states can lie side by side, and a move between those is no shift.
std::vector<Shift> find_shifts(std::span<const double> states, const Segments& segments,
                               std::size_t lasting, double width) {
  std::vector<Shift> shifts;
  double best_contrast = 0;
  for (const Segment& segment : segments) {
    if (segment.begin < lasting || segment.begin + lasting > states.size()) continue;
    const auto before = states.subspan(segment.begin - lasting, lasting);
    const auto after = states.subspan(segment.begin, lasting);
    const Shift shift{segment.begin, median_in(before), median_in(after)};
    if (std::abs(shift.after - shift.before) <= width) continue;
    const auto contrast = static_cast<double>(std::ranges::count(before, shift.before) +
                                              std::ranges::count(after, shift.after));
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

Upsets find_upsets(std::span<const double> x, std::size_t lasting) {
  const Segments segments = find_segments(x);
  const double width = state_width(x);
  const std::vector<double> states = states_of(x, segments, width);

  Upsets upsets{find_shifts(states, segments, lasting, width), {}};
  std::size_t begin = 0;
  for (const Shift& shift : upsets.shifts) {
    add_disruptions(x, states, {begin, shift.at}, width, upsets.disruptions);
    begin = shift.at;
  }
  add_disruptions(x, states, {begin, x.size()}, width, upsets.disruptions);
  return upsets;
}

}  // namespace foreload
