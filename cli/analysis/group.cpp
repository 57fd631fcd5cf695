#include "cli/analysis/group.hpp"

#include "core/stats/summary.hpp"
#include "core/stats/unit_root.hpp"
#include "core/text/error.hpp"
#include "trackers/predictors/batch/group/selection.hpp"

namespace foreload {
namespace {

constexpr std::size_t max_group_steps = 2000;
constexpr std::size_t min_steps = 12;

/// Fewer series make no group to be unlike.
constexpr std::size_t min_group = 4;

/// An odd series is so many robust deviations from the group's median, and this share of it.
constexpr double odd_deviations = 3.5;
constexpr double odd_share = 0.5;

/// For each member: 1 if its figure is far above the others', -1 if far below, and otherwise 0.
std::vector<int> outliers(std::span<const GroupAnalysis::Member> members,
                          double GroupAnalysis::Member::*figure) {
  constexpr double deviations_per_mad = 1.4826;
  std::vector<double> values(members.size());
  std::ranges::transform(members, values.begin(), figure);
  const double median = median_of(values);
  for (double& value : values) value = std::abs(value - median);
  const double reach = std::max(odd_deviations * deviations_per_mad * median_of(values),
                                odd_share * std::abs(median));
  std::vector<int> sides(members.size());
  for (std::size_t i = 0; i < members.size(); ++i)
    sides[i] = values[i] <= reach ? 0 : members[i].*figure > median ? 1 : -1;
  return sides;
}

}  // namespace

GroupAnalysis::GroupAnalysis(std::span<const Trace> traces, const Log& log) {
  const Grid grid = coarse_grid(traces, max_group_steps, log);
  step_ = grid.step;
  steps_ = grid.steps();
  if (steps_ < min_steps || grid.series.size() < 2) {
    throw Error(
        "{} has {} series of {} steps, and a comparison takes two of {}; choose one with --column",
        grid.file, grid.series.size(), steps_, min_steps);
  }
  const std::vector<Standardised> series(grid.series.begin(), grid.series.end());
  const std::size_t others = std::min(series.size(), max_candidates);

  for (std::size_t i = 0; i < series.size(); ++i) {
    const std::vector<double>& own = series[i].values;
    Member member{grid.names[i], median_of(grid.series[i]), dickey_fuller_test(own),
                  kpss_test(own)};
    std::vector<double> distances;
    for (std::size_t k = 0; k < others; ++k) {
      const std::size_t other = k * series.size() / others;
      if (other == i) continue;
      const Comparison found = compare(own, series[other].values);
      if (distances.empty() || found.alignment.correlation > member.alignment.correlation) {
        member.partner = other;
        member.alignment = found.alignment;
      }
      distances.push_back(found.distance);
    }
    member.distance = median_of(distances);
    member.engle_granger = engle_granger_test(own, series[member.partner].values);
    members_.push_back(member);
  }
  if (members_.size() >= min_group) find_oddities();
}

void GroupAnalysis::find_oddities() {
  const std::vector<int> shapes = outliers(members_, &Member::distance);
  const std::vector<int> levels = outliers(members_, &Member::level);
  for (std::size_t i = 0; i < members_.size(); ++i) {
    if (levels[i] != 0) members_[i].oddity = levels[i] > 0 ? "far higher" : "far lower";
    if (shapes[i] > 0) members_[i].oddity = "moves differently";
  }
}

}  // namespace foreload
