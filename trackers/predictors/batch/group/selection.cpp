#include "trackers/predictors/batch/group/selection.hpp"

#include <numeric>

#include "core/stats/gaps.hpp"
#include "core/stats/summary.hpp"

namespace foreload {
namespace {

constexpr std::size_t steps_compared = 512;
constexpr std::size_t max_lead = 32;
constexpr std::size_t warping_reach = 8;

}  // namespace

Standardised::Standardised(std::span<const double> means)
    : values(bridged(means)), mean(mean_of(values)), deviation(std::sqrt(variance_of(values))) {
  for (double& value : values) value = deviation > 0 ? (value - mean) / deviation : 0;
}

Comparison compare(std::span<const double> a, std::span<const double> b) {
  const std::size_t steps = std::min(a.size(), steps_compared);
  a = a.last(steps);
  b = b.last(steps);
  const Alignment alignment = align(a, b, std::min(max_lead, steps / 4));
  if (alignment.lead < 0) std::swap(a, b);
  const std::size_t overlap = steps - static_cast<std::size_t>(std::abs(alignment.lead));
  return {alignment, warped_distance(a.first(overlap), b.last(overlap), warping_reach) /
                         static_cast<double>(overlap)};
}

Likeness::Likeness(std::span<const Standardised> series)
    : steps_(series.front().values.size()), count_(series.size()), pairs_(count_ * count_) {
  for (std::size_t a = 0; a < count_; ++a) {
    for (std::size_t b = 0; b < a; ++b) {
      Comparison found = compare(series[a].values, series[b].values);
      pairs_[a * count_ + b] = found;
      found.alignment.lead = -found.alignment.lead;
      pairs_[b * count_ + a] = found;
    }
  }
}

std::vector<std::vector<std::size_t>> Likeness::groups(std::size_t most, double threshold) const {
  std::vector<std::vector<std::size_t>> groups;
  std::vector<std::size_t> left(count_);
  std::iota(left.begin(), left.end(), std::size_t{0});
  while (!left.empty()) {
    std::vector<double> sums(count_);
    for (const std::size_t a : left) {
      for (const std::size_t b : left) sums[a] += distance(a, b);
    }
    std::ranges::stable_sort(left, {}, [&](std::size_t a) { return sums[a]; });

    std::vector<std::size_t>& group = groups.emplace_back();
    for (const std::size_t a : left) {
      if (group.size() < most && distance(a, left.front()) <= threshold) group.push_back(a);
    }
    std::erase_if(left, [&](std::size_t a) { return std::ranges::count(group, a) > 0; });
  }
  return groups;
}

std::vector<std::size_t> Likeness::delays(std::span<const std::size_t> members) const {
  std::vector<std::ptrdiff_t> leads(members.size());
  std::vector<double> ties(members.size(), -HUGE_VAL);  // infinite once it is placed
  const auto reach = static_cast<std::ptrdiff_t>(steps_ / 8);
  for (std::size_t newest = 0; newest < members.size();) {
    ties[newest] = HUGE_VAL;
    std::size_t next = members.size();
    for (std::size_t i = 0; i < members.size(); ++i) {
      if (ties[i] == HUGE_VAL) continue;
      if (const Alignment tie = alignment(members[i], members[newest]); tie.correlation > ties[i]) {
        ties[i] = tie.correlation;
        const std::ptrdiff_t kept = std::clamp<std::ptrdiff_t>(tie.lead, -1, 1);
        leads[i] = std::clamp(leads[newest] + tie.lead - kept, -reach, reach);
      }
      if (next == members.size() || ties[i] > ties[next]) next = i;
    }
    newest = next;
  }
  const std::ptrdiff_t last = std::ranges::min(leads);
  std::vector<std::size_t> delays(members.size());
  for (std::size_t i = 0; i < delays.size(); ++i)
    delays[i] = static_cast<std::size_t>(leads[i] - last);
  return delays;
}

}  // namespace foreload
