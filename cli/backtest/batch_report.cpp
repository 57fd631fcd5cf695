#include <fmt/core.h>

#include "cli/backtest/batch_backtest.hpp"
#include "cli/report/json_output.hpp"

namespace foreload {
namespace {

constexpr std::string_view batch_legend =
    "skill         1 minus its error over that of the best naive guess: the last value, or the\n"
    "              same time yesterday, or last week; above 0 is better\n"
    "vs last       mean error over that of guessing no change; under 1 is better\n"
    "worst         the same ratio on the series where it is highest\n"
    "vs yesterday  mean error over that of the same time yesterday\n"
    "RMSRE         root mean squared relative error, the median over cuts; it rewards guessing "
    "low\n"
    "p             the chance that its RMSRE is only by luck above the lowest, by Wilcoxon's test\n"
    "covered       share of outcomes within the bounds\n";

ReportTable table_at(const BatchBacktest& test, std::size_t h) {
  std::vector<ScoreRow> rows;
  for (const auto& result : test.results) {
    const auto& [scores, against_yesterday, rmsre, p] = result.horizons[h];
    rows.push_back({result.spec,
                    scores,
                    {fixed(against_yesterday.mean(), 3), fixed(median_of(rmsre), 3), fixed(p, 3)}});
  }
  return score_table(fmt::format("Predictors of the next {}", test.options.horizons[h].in_words()),
                     "vs last", {"vs yesterday", "RMSRE", "p"}, std::move(rows));
}

/// For each series, with each cut's forecast drawn until the next cut.
std::vector<Chart> charts_of(const BatchBacktest& test, const Grid& grid) {
  std::vector<Chart> charts;
  for (std::size_t i = 0; i < grid.series.size(); ++i) {
    Chart& chart = charts.emplace_back(Chart{grid.names[i], grid.file, ""});
    for (std::size_t step = 0; step < grid.steps(); ++step)
      chart.rows.push_back({.time = grid.time_of(step), .line = grid.series[i][step]});
  }
  for (const std::size_t cut : test.cuts_of(grid)) {
    const std::vector<Curve> curves = test.forecast_at(grid, cut, test.results.front().spec);
    for (std::size_t i = 0; i < curves.size(); ++i) {
      for (std::size_t step = 0; step < std::min(curves[i].size(), grid.steps() - cut); ++step) {
        Chart::Row& row = charts[i].rows[cut + step];
        const auto [value, lower, upper] = curves[i][step];
        row = {row.time, NAN, row.line, value, lower, upper};
      }
    }
  }
  return charts;
}

}  // namespace

Report BatchBacktest::report() const {
  std::size_t series = 0;
  std::size_t cuts = 0;
  for (const Grid& grid : grids) {
    series += grid.series.size();
    cuts += cuts_of(grid).size();
  }
  const Result& best = results.front();
  Report report{.title = "backtest",
                .scope = fmt::format("{}, {}, {} bounds", counted(series, "series"),
                                     counted(cuts, "cut"), percent(options.level)),
                .verdict = best.overall.verdict(best.spec, "guessing no change"),
                .config = fmt::format("batch_predictors = [\"{}\"]\n",
                                      best.overall.beats_no_change() ? best.spec : "hold"),
                .key = std::string(batch_legend)};
  for (std::size_t h = 0; h < best.horizons.size(); ++h)
    report.tables.push_back(table_at(*this, h));
  return report;
}

std::string BatchBacktest::html(const Zone& zone) const {
  std::size_t count = 0;
  for (const Grid& grid : grids) count += grid.series.size();
  // They are asked for in order, so each input is forecast once.
  std::vector<Chart> drawn;
  auto next = grids.begin();
  const auto draw = [&](std::size_t index) {
    if (index == drawn.size())
      std::ranges::move(charts_of(*this, *next++), std::back_inserter(drawn));
    return std::move(drawn[index]);
  };
  return report().html(
      {.title = fmt::format("What {} forecast from each cut, over what then happened",
                            results.front().spec),
       .count = count,
       .draw = draw,
       .line = "mean"},
      zone);
}

std::string BatchBacktest::json() const {
  JsonOutput json{{"kind", "batch"},
                  {"winner", {{"predictor", results.front().spec}}},
                  {"level", options.level}};
  for (const Grid& grid : grids) {
    for (const std::string& name : grid.names) {
      json["series"].push_back({{"file", grid.file},
                                {"name", name},
                                {"step_seconds", grid.step.count()},
                                {"cuts", cuts_of(grid).size()}});
    }
  }
  for (const Result& result : results) {
    JsonOutput predictor{{"predictor", result.spec}};
    for (std::size_t h = 0; h < result.horizons.size(); ++h) {
      const auto& [scores, against_yesterday, rmsre, p] = result.horizons[h];
      JsonOutput horizon{{"horizon", options.horizons[h].in_words()},
                         {"against_yesterday", against_yesterday.mean()},
                         {"worst_against_yesterday", against_yesterday.worst()},
                         {"rmsre", median_of(rmsre)},
                         {"rmsre_cases", rmsre.size()},
                         {"p", p}};
      scores.add_to(horizon, "against_last");
      predictor["horizons"].push_back(std::move(horizon));
    }
    json["predictors"].push_back(std::move(predictor));
  }
  return printed(json);
}

}  // namespace foreload
