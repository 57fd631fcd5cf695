#include "trackers/predictors/duration/auto/view_record.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace foreload {
namespace {

/// A view that always loses 3% more than the best has half its trust.
constexpr double sharpness = 8;

/// Added to every cost, so that trust in a flawless view is finite.
constexpr double min_cost = 1e-30;

/// Each view's continuous ranked probability score: the integral over durations `x` of
///
///     (the chance that it gave to "at most x"  -  1 if the run took at most x, or else 0) ^ 2
///
/// This rewards the right spread as well as the right centre. It is taken only across the
/// precedents. Beyond them all views are equally wrong, and an outlier would blur their record.
PerView ranked_scores(std::span<const Precedent> precedents, double seconds) {
  PerView scores{};
  PerView chances{};
  for (std::size_t i = 0; i + 1 < precedents.size(); ++i) {
    const double from = precedents[i].seconds;
    const double to = precedents[i + 1].seconds;
    const double ended = std::clamp(seconds, from, to);
    const double running = relative_gap(from, ended);
    const double finished = relative_gap(ended, to);
    for (std::size_t view = 0; view < run_views.size(); ++view) {
      const double chance = chances[view] += precedents[i].weights[view];
      scores[view] += running * chance * chance + finished * (1 - chance) * (1 - chance);
    }
  }
  return scores;
}

}  // namespace

void ViewRecord::score(std::span<const Precedent> precedents, double seconds, double share) {
  const PerView scores = ranked_scores(precedents, seconds);
  for (std::size_t view = 0; view < run_views.size(); ++view) {
    losses_[view].recent.add(scores[view], share);
    losses_[view].lasting.add(scores[view] * scores[view], share);
  }
}

PerView ViewRecord::trust() const {
  PerView trust{};
  for (std::size_t view = 0; view < run_views.size(); ++view) {
    const auto& [recent, lasting] = losses_[view];
    trust[view] = std::pow(recent.mean() * lasting.mean() + min_cost, -sharpness);
  }
  const double total = std::accumulate(trust.begin(), trust.end(), 0.0);
  for (double& share : trust) share /= total;
  return trust;
}

}  // namespace foreload
