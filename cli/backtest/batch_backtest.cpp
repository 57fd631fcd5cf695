#include "cli/backtest/batch_backtest.hpp"

#include "core/stats/two_samples.hpp"
#include "core/text/error.hpp"
#include "trackers/predictors/batch/curve.hpp"

namespace foreload {
namespace {

/// `past` ends where `outcomes` and `curve` begin.
void evaluate(std::span<const double> past, std::span<const double> outcomes, const Curve& curve,
              Seconds step, Evaluator& evaluator) {
  for (std::size_t i = 0; i < outcomes.size(); ++i) {
    const auto& [value, lower, upper] = curve[i];
    evaluator.add({value, Bounds{lower, upper}, batch_guesses(past, step, i + 1)}, outcomes[i]);
  }
}

/// Root mean squared relative error; NaN if an outcome is 0.
double rmsre_of(std::span<const double> outcomes, const Curve& curve) {
  Mean squares;
  for (std::size_t i = 0; i < outcomes.size(); ++i) {
    if (outcomes[i] == 0) return NAN;
    squares.add(std::pow(std::min(std::abs(curve[i].value / outcomes[i] - 1), max_magnitude), 2));
  }
  return std::sqrt(squares.value());
}

std::vector<std::size_t> steps_of(const std::vector<Horizon>& horizons, const Grid& grid) {
  std::vector<std::size_t> steps(horizons.size());
  std::ranges::transform(horizons, steps.begin(),
                         [&](const Horizon& h) { return h.steps(grid.step); });
  return steps;
}

[[noreturn]] void refuse_as_too_short() {
  throw Error(
      "no series is as long as the history and a horizon together; give a shorter --history or "
      "--horizon");
}

}  // namespace

BatchBacktest::BatchBacktest(std::vector<Grid> inputs, BatchOptions asked,
                             const std::function<void()>& progress)
    : grids(std::move(inputs)), options(std::move(asked)) {
  if (std::ranges::all_of(grids, [&](const Grid& grid) { return cuts_of(grid).empty(); }))
    refuse_as_too_short();
  for (const std::string& spec : options.predictors) {
    Result& result =
        results.emplace_back(Result{spec, std::vector<BatchFigures>(options.horizons.size())});
    for (const Grid& grid : grids) {
      score(grid, result);
      progress();
    }
    for (const BatchFigures& figures : result.horizons) result.overall.add(figures.scores);
    if (result.overall.forecasts == 0) refuse_as_too_short();
  }
  std::ranges::stable_sort(results, {}, [](const Result& each) { return each.overall.rank(); });
  for (std::size_t h = 0; h < options.horizons.size(); ++h) compare_rmsre(h);
}

std::size_t BatchBacktest::history_of(const Grid& grid) const {
  if (options.history) return options.history->steps(grid.step);
  constexpr std::size_t least = 48;
  const std::size_t week =
      std::max(least, ForecastRequest{grid.step}.steps_in(std::chrono::weeks(1)));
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
  ForecastRequest request =
      grid.request(std::ranges::max(steps_of(options.horizons, grid)), options.level);
  request.end = grid.time_of(cut);
  auto made = forecast_curves(spec, window, request);
  for (std::size_t k = 0; k < members.size(); ++k) curves[members[k]] = std::move(made[k]);
  return curves;
}

void BatchBacktest::score(const Grid& grid, Result& result) const {
  const std::vector<std::size_t> steps = steps_of(options.horizons, grid);
  const std::size_t day = ForecastRequest{grid.step}.steps_in(std::chrono::days(1));
  const bool has_yesterday = day > 0 && day <= history_of(grid);
  std::vector evaluators(steps.size(), std::vector(grid.series.size(), Evaluator::cumulative()));
  for (const std::size_t cut : cuts_of(grid)) {
    const std::vector<Curve> curves = forecast_at(grid, cut, result.spec);
    for (std::size_t i = 0; i < curves.size(); ++i) {
      const std::span series = grid.series[i];
      for (std::size_t h = 0; h < steps.size(); ++h) {
        if (curves[i].empty() || cut + steps[h] > series.size()) continue;
        const auto outcomes = series.subspan(cut, steps[h]);
        evaluate(series.first(cut).last(history_of(grid)), outcomes, curves[i], grid.step,
                 evaluators[h][i]);
        const double rmsre = rmsre_of(outcomes, curves[i]);
        if (!std::isnan(rmsre)) result.horizons[h].rmsre.push_back(rmsre);
      }
    }
  }
  for (std::size_t h = 0; h < steps.size(); ++h) {
    BatchFigures& figures = result.horizons[h];
    for (const Evaluator& evaluator : evaluators[h]) {
      figures.scores.add(evaluator);
      figures.against_yesterday.add(has_yesterday ? evaluator.against_naive(1) : NAN);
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
