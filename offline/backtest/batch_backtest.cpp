#include "offline/backtest/batch_backtest.hpp"

#include "offline/forecast.hpp"
#include "predictors/batch/registry.hpp"
#include "predictors/forecast.hpp"
#include "stats/gaps.hpp"
#include "stats/two_samples.hpp"

namespace foreload {
namespace {

/// One series' sums over all its cuts.
struct Tally {
  double error = 0;
  double error_of_last = 0;
  double error_of_yesterday = 0;
  Mean coverage;

  /// `past` ends where `outcomes` and `curve` begin. Returns the RMSRE.
  double add(std::span<const double> past, std::span<const double> outcomes, const Curve& curve,
             std::size_t day) {
    const double last = newest_in(past);
    const auto yesterday = [&](std::size_t step) {
      if (day == 0 || day > past.size()) return double{NAN};
      const double then = newest_in(past.first(past.size() - day + step % day + 1));
      return std::isnan(then) ? last : then;
    };
    Mean relative_squares;
    bool has_zero = false;
    for (std::size_t step = 0; step < outcomes.size(); ++step) {
      const double outcome = outcomes[step];
      if (std::isnan(outcome)) continue;
      const auto& [value, lower, upper] = curve[step];
      error += std::abs(outcome - value);
      error_of_last += std::abs(outcome - last);
      error_of_yesterday += std::abs(outcome - yesterday(step));
      coverage.add(Bounds{lower, upper}.cover(outcome) ? 1 : 0);
      has_zero |= outcome == 0;
      relative_squares.add(std::pow(std::min(std::abs(value / outcome - 1), largest_sample), 2));
    }
    return has_zero ? NAN : std::sqrt(relative_squares.value());
  }
};

std::vector<std::size_t> steps_of(const std::vector<Horizon>& horizons, const Grid& grid) {
  std::vector<std::size_t> steps(horizons.size());
  std::ranges::transform(horizons, steps.begin(),
                         [&](const Horizon& h) { return h.steps(grid.step); });
  return steps;
}

double overall_rank(const BatchBacktest::Result& result) {
  Ratios all;
  for (const BatchFigures& figures : result.horizons) all.add(figures.against_last.mean());
  return all.rank();
}

}  // namespace

BatchBacktest::BatchBacktest(std::vector<Grid> inputs, BatchOptions asked,
                             const std::function<void()>& progress)
    : grids(std::move(inputs)), options(std::move(asked)) {
  for (const std::string& spec : options.predictors) {
    Result& result =
        results.emplace_back(Result{spec, std::vector<BatchFigures>(options.horizons.size())});
    for (const Grid& grid : grids) {
      score(grid, result);
      progress();
    }
    if (std::ranges::none_of(result.horizons,
                             [](const auto& each) { return each.coverage.count() > 0; })) {
      throw Error(
          "no series is as long as the history and a horizon together; give a shorter "
          "--history or --horizon");
    }
  }
  std::ranges::stable_sort(results, {}, overall_rank);
  for (std::size_t h = 0; h < options.horizons.size(); ++h) compare_rmsre(h);
}

std::size_t BatchBacktest::history_of(const Grid& grid) const {
  if (options.history) return options.history->steps(grid.step);
  constexpr std::size_t least = 48;
  const std::size_t week = std::max(least, Question{grid.step}.steps_in(std::chrono::weeks(1)));
  return std::max<std::size_t>(1, std::min(week, 2 * grid.steps() / 3));
}

std::vector<std::size_t> BatchBacktest::cuts_of(const Grid& grid) const {
  const std::size_t first = history_of(grid);
  const auto [shortest, longest] = std::ranges::minmax(steps_of(options.horizons, grid));
  if (first + shortest > grid.steps()) return {};
  const std::size_t room =
      grid.steps() - first - (first + longest > grid.steps() ? shortest : longest);
  std::vector<std::size_t> cuts(std::min(options.cuts, 1 + room / shortest));
  for (std::size_t i = 0; i < cuts.size(); ++i)
    cuts[i] = first + (cuts.size() == 1 ? room : i * room / (cuts.size() - 1));
  return cuts;
}

std::vector<Curve> BatchBacktest::forecast_at(const Grid& grid, std::size_t cut,
                                              std::string_view spec) const {
  const std::size_t history = history_of(grid);
  std::vector<Means> window;
  std::vector<std::size_t> members;
  for (std::size_t i = 0; i < grid.series.size(); ++i) {
    const auto past = std::span(grid.series[i]).first(cut).last(history);
    const auto gaps = std::ranges::count_if(past, [](double mean) { return std::isnan(mean); });
    if (4 * gaps > 3 * std::ssize(past)) continue;
    window.emplace_back(past.begin(), past.end());
    members.push_back(i);
  }
  std::vector<Curve> curves(grid.series.size());
  if (window.empty()) return curves;
  const Question question{grid.step, std::ranges::max(steps_of(options.horizons, grid)),
                          options.level};
  auto made = forecast_within_range(*batch_predictors().make(spec), window, question);
  for (std::size_t k = 0; k < members.size(); ++k) curves[members[k]] = std::move(made[k]);
  return curves;
}

void BatchBacktest::score(const Grid& grid, Result& result) const {
  const std::vector<std::size_t> steps = steps_of(options.horizons, grid);
  const std::size_t day = Question{grid.step}.steps_in(std::chrono::days(1));
  std::vector tallies(steps.size(), std::vector<Tally>(grid.series.size()));
  for (const std::size_t cut : cuts_of(grid)) {
    const std::vector<Curve> curves = forecast_at(grid, cut, result.spec);
    for (std::size_t i = 0; i < curves.size(); ++i) {
      const std::span series = grid.series[i];
      for (std::size_t h = 0; h < steps.size(); ++h) {
        if (curves[i].empty() || cut + steps[h] > series.size()) continue;
        const double rmsre = tallies[h][i].add(series.first(cut).last(history_of(grid)),
                                               series.subspan(cut, steps[h]), curves[i], day);
        if (!std::isnan(rmsre)) result.horizons[h].rmsre.push_back(rmsre);
      }
    }
  }
  for (std::size_t h = 0; h < steps.size(); ++h) {
    for (const Tally& tally : tallies[h]) {
      result.horizons[h].against_last.add(tally.error / tally.error_of_last);
      result.horizons[h].against_yesterday.add(tally.error / tally.error_of_yesterday);
      result.horizons[h].coverage.add(tally.coverage.value());
    }
  }
}

void BatchBacktest::compare_rmsre(std::size_t horizon) {
  const auto rmsre = [&](const Result& result) -> const auto& {
    return result.horizons[horizon].rmsre;
  };
  if (rmsre(results.front()).empty()) return;
  const Result& best = *std::ranges::min_element(
      results, {}, [&](const Result& each) { return median_of(rmsre(each)); });
  for (Result& result : results)
    result.horizons[horizon].p = wilcoxon_test(rmsre(result), rmsre(best)).p;
}

}  // namespace foreload
