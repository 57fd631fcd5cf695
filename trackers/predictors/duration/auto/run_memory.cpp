#include "trackers/predictors/duration/auto/run_memory.hpp"

#include <algorithm>
#include <array>
#include <ranges>
#include <utility>

namespace foreload {
namespace {

/// Enough for the latest runs and four more from each quarter of an hour in the day.
constexpr std::size_t latest_runs = 128;
constexpr std::size_t capacity = latest_runs + 4 * Occasion::quarters_in_day;

bool in_one_batch(double start, double other_start) {
  constexpr double batch_seconds = 600;
  return std::abs(start - other_start) < batch_seconds;
}

/// So that even the oldest run has some weight in every view.
constexpr double min_weight_left = 1e-12;

/// A run that has outlasted all the others is taken to be so far through.
constexpr double outlasting_progress = 0.5;

/// Hands the weight of each unfinished run on to the longer ones, in proportion to theirs, as the
/// Kaplan-Meier estimator does. They are in order of length. Each view's weights then sum to 1.
void pass_on_unfinished(std::vector<Precedent>& precedents) {
  PerView left{};
  std::vector<PerView> longer(precedents.size());
  for (std::size_t i = precedents.size(); i-- > 0;) {
    longer[i] = left;
    for (std::size_t view = 0; view < left.size(); ++view)
      left[view] += precedents[i].weights[view];
  }
  PerView factor{};
  std::ranges::transform(left, factor.begin(), [](double total) { return 1 / total; });

  const auto last_finished =
      std::ranges::find(precedents.rbegin(), precedents.rend(), true, &Precedent::finished);
  const double longest_finished = last_finished->seconds;
  for (std::size_t i = 0; i < precedents.size(); ++i) {
    auto& [seconds, weights, finished, batch_share] = precedents[i];
    const bool outlasts = seconds > longest_finished;
    if (outlasts) seconds /= outlasting_progress;
    for (std::size_t view = 0; view < left.size(); ++view) {
      const double own = std::exchange(weights[view], weights[view] * factor[view]);
      if (finished || outlasts || longer[i][view] <= 0) continue;
      factor[view] *= 1 + own / longer[i][view];
      weights[view] = 0;
    }
  }
}

}  // namespace

void RunMemory::add(const FinishedRun& run) {
  if (runs_.size() == capacity) runs_.erase(next_to_evict());
  const auto later = std::ranges::upper_bound(runs_, run.start.time, {},
                                              [](const Run& other) { return other.start.time; });
  runs_.insert(later, {run.seconds, run.start.time + run.seconds, Occasion(run.start)});
}

std::size_t RunMemory::batch_size(const Start& start) const {
  return 1 + static_cast<std::size_t>(std::ranges::count_if(
                 runs_, [&](const Run& run) { return in_one_batch(run.start.time, start.time); }));
}

std::vector<RunMemory::Run> RunMemory::known_runs(const Start& start, double known_by,
                                                  Running running) const {
  std::vector<Run> known;
  known.reserve(runs_.size() + running.size());
  const auto add_unfinished = [&](const Occasion& began) {
    if (began.time < start.time) known.push_back({start.time - began.time, HUGE_VAL, began});
  };
  for (const Run& run : runs_ | std::views::reverse) {
    for (; !running.empty() && running.back().time >= run.start.time;
         running = running.first(running.size() - 1))
      add_unfinished(Occasion(running.back()));
    if (run.end <= known_by) {
      known.push_back(run);
    } else {
      add_unfinished(run.start);
    }
  }
  for (const Start& began : running | std::views::reverse) add_unfinished(Occasion(began));
  return known;
}

// From the newest back, each run takes `likeness / memory` of the weight that is left.
std::vector<Precedent> RunMemory::precedents(const Start& start, double known_by,
                                             Running running) const {
  const std::vector<Run> known = known_runs(start, known_by, running);
  const auto is_finished = [](const Run& run) { return run.end < HUGE_VAL; };
  if (std::ranges::none_of(known, is_finished)) return {};

  std::vector<std::pair<double, std::size_t>> by_length(known.size());
  for (std::size_t i = 0; i < known.size(); ++i) by_length[i] = {known[i].seconds, i};
  std::ranges::sort(by_length);
  std::vector<std::size_t> rank(known.size());
  for (std::size_t i = 0; i < known.size(); ++i) rank[by_length[i].second] = i;

  const Occasion now(start);
  std::vector<Precedent> precedents(known.size());
  PerView left{};
  left.fill(1);
  for (std::size_t first = 0, end = 0; first < known.size(); first = end) {
    while (end < known.size() && in_one_batch(known[first].start.time, known[end].start.time))
      ++end;
    for (std::size_t i = first; i < end; ++i) {
      Precedent& precedent = precedents[rank[i]];
      precedent.seconds = known[i].seconds;
      precedent.finished = is_finished(known[i]);
      precedent.batch_share = 1 / static_cast<double>(end - first);
      const auto alike = likenesses(known[i].start, now, end - first);
      for (std::size_t view = 0; view < run_views.size(); ++view) {
        const auto [likeness, memory] = run_views[view];
        precedent.weights[view] = alike[likeness] * (1 / memory) * left[view];
        left[view] = std::max(left[view] - precedent.weights[view], min_weight_left);
      }
    }
  }
  pass_on_unfinished(precedents);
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
