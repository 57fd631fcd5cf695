#include "predictors/duration/auto/run_memory.hpp"

#include <algorithm>
#include <array>
#include <ranges>

namespace foreload {
namespace {

/// Enough for the latest runs and four more from each quarter of an hour in the day.
constexpr std::size_t latest_runs = 128;
constexpr std::size_t capacity = latest_runs + 4 * Occasion::quarters_in_day;

/// Scaling stops here, so that no amount of growth can overflow.
constexpr double max_seconds = 1e100;

}  // namespace

void RunMemory::add(const FinishedRun& run) {
  if (runs_.size() == capacity) {
    const auto forgotten = next_to_evict();
    const std::size_t vacant = forgotten->rank;
    runs_.erase(forgotten);
    for (Run& other : runs_) other.rank -= other.rank > vacant ? 1 : 0;
  }

  std::size_t rank = runs_.size();
  for (Run& other : runs_) {
    const std::size_t longer = other.seconds > run.seconds ? 1 : 0;
    other.rank += longer;
    rank -= longer;
  }
  runs_.push_back({run.seconds, run.start.time + run.seconds, rank, Occasion(run.start)});
}

void RunMemory::scale(double factor) {
  for (Run& run : runs_) run.seconds = std::min(run.seconds * factor, max_seconds);
}

// From the newest back, each run takes `likeness / memory` of the weight that is left.
std::vector<Precedent> RunMemory::precedents(const Start& start, double known_by) const {
  if (runs_.empty() || runs_.front().end > known_by) return {};

  const Occasion now(start);
  std::vector<Precedent> precedents(runs_.size());
  PerView given{};
  for (const Run& run : runs_ | std::views::reverse) {
    Precedent& precedent = precedents[run.rank];
    precedent.seconds = run.seconds;
    if (run.end > known_by) continue;
    const auto alike = likenesses(run.start, now);
    for (std::size_t view = 0; view < run_views.size(); ++view) {
      const auto [likeness, memory] = run_views[view];
      precedent.weights[view] = alike[likeness] * (1 / memory) * (1 - given[view]);
      given[view] += precedent.weights[view];
    }
  }

  for (Precedent& precedent : precedents) {
    for (std::size_t view = 0; view < run_views.size(); ++view) {
      precedent.weights[view] *= 1 / given[view];
    }
  }
  return precedents;
}

// The oldest run from the most crowded time of day. Were it simply the oldest, a job that runs
// every minute would have forgotten this time yesterday, and one large batch would displace all.
std::vector<RunMemory::Run>::const_iterator RunMemory::next_to_evict() const {
  std::array<int, Occasion::quarters_in_day> crowds{};
  for (const Run& run : runs_ | std::views::take(capacity - latest_runs)) {
    ++crowds[run.start.quarter];
  }
  const int largest = std::ranges::max(crowds);
  return std::ranges::find_if(runs_,
                              [&](const Run& run) { return crowds[run.start.quarter] == largest; });
}

}  // namespace foreload
