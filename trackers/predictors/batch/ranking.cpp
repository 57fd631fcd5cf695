#include "trackers/predictors/batch/ranking.hpp"

#include "core/stats/distributions.hpp"
#include "core/stats/summary.hpp"
#include "core/text/error.hpp"
#include "core/text/strings.hpp"

namespace foreload {
namespace {

constexpr double confidence = 0.95;
constexpr double min_difference = 0.02;  // of the larger; less matters to nobody
constexpr std::size_t max_blocks = 14;
constexpr std::size_t min_blocks = 3;

/// Lower is better.
double cost_of(double value, const Provider& provider, const Usage& usage) {
  return usage.prefers_high ? -value * provider.success : value / std::max(provider.success, 1e-3);
}

bool is_used(const Provider& provider, const Usage& usage, double steps_from_start) {
  return usage.covers(provider.start + (steps_from_start + 0.5) * usage.step.count());
}

Estimate mean_in_use(const Provider& provider, const Usage& usage) {
  Mean value;
  Mean lower;
  Mean upper;
  for (std::size_t step = 0; step < provider.curve.size(); ++step) {
    if (!is_used(provider, usage, static_cast<double>(step))) continue;
    value.add(provider.curve[step].value);
    lower.add(provider.curve[step].lower);
    upper.add(provider.curve[step].upper);
  }
  if (value.count() == 0)
    throw Error("no step of the forecast is in those hours; look further, or use a shorter step");
  if (!provider.has_bounds) return {value.value(), NAN, NAN};
  return {value.value(), lower.value(), upper.value()};
}

/// The cost in the hours of use of the block that is `age` blocks old; NaN if it has no value.
double past_cost(const Provider& provider, const Usage& usage, std::size_t length,
                 std::size_t age) {
  Mean mean;
  for (std::size_t back = age * length + 1;
       back <= std::min((age + 1) * length, provider.past.size()); ++back) {
    if (is_used(provider, usage, -static_cast<double>(back)))
      mean.add(provider.past[provider.past.size() - back]);
  }
  return cost_of(mean.value(), provider, usage);
}

/// How large a difference between the two could be chance, from how it has varied from day to day.
/// Neighbouring steps share their noise, so a day counts once. Under three days, a sixth of the
/// history stands for a day.
double margin(const Provider& a, const Provider& b, const Usage& usage) {
  const std::size_t steps = std::min(a.past.size(), b.past.size());
  const std::size_t day = ForecastRequest{usage.step}.steps_in(std::chrono::days(1));
  const std::size_t length = std::max<std::size_t>(1, steps >= min_blocks * day ? day : steps / 6);
  std::vector<double> differences;
  for (std::size_t age = 0; age < std::min(max_blocks, steps / length); ++age) {
    const double difference = past_cost(a, usage, length, age) - past_cost(b, usage, length, age);
    if (!std::isnan(difference)) differences.push_back(difference);
  }
  if (differences.size() < min_blocks) return HUGE_VAL;
  // One bad day is a one-off, which no forecast repeats.
  if (differences.size() > 2 * min_blocks) {
    const double usual = median_of(differences);
    differences.erase(std::ranges::max_element(
        differences, {}, [&](double each) { return std::abs(each - usual); }));
  }
  const auto blocks = static_cast<double>(differences.size());
  const double to_come =
      std::max(1.0, static_cast<double>(a.curve.size()) / static_cast<double>(length));
  return student_quantile(confidence, blocks - 1) *
         std::sqrt(variance_of(differences) * (1 / blocks + 1 / to_come));
}

}  // namespace

std::string_view name_of(Verdict verdict) {
  switch (verdict) {
    case Verdict::best: return "best";
    case Verdict::too_close: return "too close to call";
    case Verdict::too_early: return "too early to call";
    case Verdict::worse: break;
  }
  return "worse";
}

std::vector<Rank> rank(std::span<const Provider> providers, const Usage& usage) {
  struct Entry {
    const Provider* provider;
    Estimate mean;
    double cost;
  };
  std::vector<Entry> entries;
  for (const Provider& provider : providers) {
    const Estimate mean = mean_in_use(provider, usage);
    entries.push_back({&provider, mean, cost_of(mean.value, provider, usage)});
  }
  std::ranges::stable_sort(entries, {}, &Entry::cost);

  std::vector<Rank> ranks;
  for (const auto& [provider, mean, cost] : entries) {
    ranks.push_back({provider->name, mean, provider->success});
    if (ranks.size() == 1) continue;
    const Entry& best = entries.front();
    const double matters = min_difference * std::max(std::abs(cost), std::abs(best.cost));
    const double noise = margin(*best.provider, *provider, usage);
    Verdict& verdict = ranks.back().verdict;
    verdict = noise == HUGE_VAL ? Verdict::too_early : Verdict::too_close;
    if (cost - best.cost > std::max(matters, noise)) verdict = Verdict::worse;
    if (verdict != Verdict::worse) ranks.front().verdict = std::max(ranks.front().verdict, verdict);
  }
  return ranks;
}

std::string recommendation(std::span<const Rank> ranks) {
  if (ranks.front().verdict == Verdict::too_early)
    return fmt::format("There is too little history to call it; {} leads so far.",
                       quote(ranks.front().name));
  std::vector<std::string_view> close;
  for (const Rank& each : ranks) {
    if (each.verdict == Verdict::too_close) close.emplace_back(each.name);
  }
  if (!close.empty())
    return fmt::format("The difference is too small to call: use {}.", list_of(close));
  return fmt::format("Use {}: {}.", quote(ranks.front().name),
                     ranks.size() == 1 ? "there is no other" : "it is clearly the best");
}

}  // namespace foreload
