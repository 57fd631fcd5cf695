#include "predictors/batch/auto/jury.hpp"

#include "predictors/batch/auto/trial.hpp"
#include "stats/summary.hpp"

namespace foreload::batch_auto {
namespace {

constexpr std::size_t rung_ratio = 4;

/// Weights go as error ^ -(far + near / sqrt(lead)). A short lead has many independent replays, so
/// its ranking can be believed. A day ahead there are a handful, and a broad vote does better.
constexpr double far_sharpness = 1.5;
constexpr double near_sharpness = 6;

/// A record is slow to show a change of regime, as a replay must be a whole reach old. So it is
/// multiplied by the experts' form on the rung below, to this power.
constexpr double form_power = 0.75;

/// Replays flatter a vote whose weights they chose. Bounds widen by about this over their number.
constexpr double optimism = 2;

/// Each bound is at least this many times the other, over the number of replays: a few errors may
/// all fall on one side by chance.
constexpr double symmetry = 3;

/// Beyond what was tried, errors grow as a power of the lead: a little, or up to a random walk's.
constexpr double slowest_growth = 0.1;
constexpr double fastest_growth = 0.5;

/// From 1 up to a cycle, or as far as the history can try.
std::vector<std::size_t> ladder(std::size_t history, const Calendar& calendar) {
  std::vector reaches{std::clamp<std::size_t>(history / 3, 1, nearest_count(calendar.cycle))};
  while (reaches.back() > 1) reaches.push_back((reaches.back() + rung_ratio / 2) / rung_ratio);
  std::ranges::reverse(reaches);
  return reaches;
}

PerExpert weigh(PerExpert costs, double lead) {
  const double sharpness = far_sharpness + near_sharpness / std::sqrt(lead);
  const double best = std::ranges::min(costs);
  for (double& cost : costs) cost = std::exp(sharpness * (best - cost));
  return costs;
}

/// Each side has its own quantile, as load is skewed.
Spread spread_of(std::vector<double> errors, double replays, double level) {
  if (errors.empty()) return {};
  std::ranges::sort(errors);
  const auto count = static_cast<double>(errors.size());
  const double tail = (1 - level) / 2;
  const auto beyond = static_cast<std::size_t>(std::max(tail * (count + 1) - 1, 0.0));
  const double below = -errors[beyond];
  const double above = errors[errors.size() - 1 - beyond];
  const double least = std::max(below, above) * std::min(symmetry / replays, 1.0);

  // One replay's errors go together, and are worth about two. Where that makes too few to reach the
  // tail, it is taken to be exponential.
  const double independent = std::min(count, 2 * replays);
  const double extension = std::max(-std::log(tail) / std::log(independent + 1), 1.0);
  const double scale = extension * (1 + optimism / (replays + optimism));

  for (double& error : errors) error = std::abs(error);
  return {scale * std::max({below, least, 0.0}), scale * std::max({above, least, 0.0}),
          mean_of(errors)};
}

/// The power of the lead by which errors grew over the last two rungs.
double growth_of(std::span<const Jury::Verdict> rungs) {
  if (rungs.size() < 2) return fastest_growth;
  const Jury::Verdict& near = rungs[rungs.size() - 2];
  const Jury::Verdict& far = rungs.back();
  if (near.spread.typical == 0) return fastest_growth;
  const double power =
      std::log(far.spread.typical / near.spread.typical) / std::log(far.lead / near.lead);
  return std::clamp(power, slowest_growth, fastest_growth);
}

}  // namespace

Jury::Jury(const Panel& panel, const Calendar& calendar, std::size_t longest_lead, double level) {
  std::size_t nearest = 1;
  PerExpert form(panel.size());
  for (const std::size_t reach : ladder(panel.means().size(), calendar)) {
    const Trial trial(panel, nearest, reach);
    if (trial.replays() == 0 && !rungs_.empty()) break;
    PerExpert costs = trial.record();
    for (std::size_t i = 0; i < costs.size(); ++i) costs[i] += form_power * form[i];

    const double lead = static_cast<double>(nearest + reach) / 2;
    const PerExpert weights = weigh(costs, lead);
    const auto replays = static_cast<double>(trial.replays());
    rungs_.push_back({lead, weights, spread_of(trial.errors(weights), replays, level)});
    if (lead >= static_cast<double>(longest_lead)) break;
    nearest = reach + 1;
    form = trial.form();
  }
  growth_ = growth_of(rungs_);
}

Jury::Verdict Jury::at(std::size_t lead) const {
  const auto wanted = static_cast<double>(lead);
  const auto next = std::ranges::upper_bound(rungs_, wanted, {}, &Verdict::lead);
  Verdict verdict = *std::prev(next);
  Spread& spread = verdict.spread;
  if (next == rungs_.end()) {
    const double widening = std::pow(wanted / verdict.lead, growth_);
    spread = {spread.below * widening, spread.above * widening, spread.typical * widening};
  } else {
    const double share = std::log(wanted / verdict.lead) / std::log(next->lead / verdict.lead);
    const auto blend = [share](double& value, double other) { value += share * (other - value); };
    for (std::size_t i = 0; i < verdict.weights.size(); ++i) {
      blend(verdict.weights[i], next->weights[i]);
    }
    blend(spread.below, next->spread.below);
    blend(spread.above, next->spread.above);
    blend(spread.typical, next->spread.typical);
  }
  verdict.lead = wanted;
  return verdict;
}

}  // namespace foreload::batch_auto
