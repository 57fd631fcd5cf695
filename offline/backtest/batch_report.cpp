#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "offline/backtest/batch_backtest.hpp"

namespace foreload {
namespace {

using Json = nlohmann::ordered_json;  // it writes NaN as null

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
  ReportTable table{
      fmt::format("Predictors of the next {}", test.options.horizons[h].in_words()),
      {{"predictor", "skill", "vs last", "worst", "vs yesterday", "RMSRE", "p", "covered"}}};
  auto ranked = test.results;
  std::ranges::stable_sort(ranked, {},
                           [&](const auto& each) { return each.horizons[h].against_last.rank(); });
  for (const auto& [spec, horizons] : ranked) {
    const BatchFigures& figures = horizons[h];
    if (figures.coverage.count() == 0)
      return {table.title, {{"no series is long enough to score this horizon"}}};
    table.rows.push_back(
        {spec, percent(1 - figures.against_naive.mean()), fixed(figures.against_last.mean(), 3),
         fixed(figures.against_last.worst(), 2), fixed(figures.against_yesterday.mean(), 3),
         fixed(median_of(figures.rmsre), 3), fixed(figures.p, 3),
         percent(figures.coverage.value())});
  }
  return table;
}

Report report_of(const BatchBacktest& test) {
  std::size_t series = 0;
  std::size_t cuts = 0;
  for (const Grid& grid : test.grids) {
    series += grid.series.size();
    cuts += test.cuts_of(grid).size();
  }
  const auto& best = test.results.front();
  Report report{.title = "backtest",
                .scope = fmt::format("{}, {}, {} bounds", counted(series, "series"),
                                     counted(cuts, "cut"), percent(test.options.level)),
                .key = std::string(batch_legend)};
  Ratios against_last;
  Ratios against_naive;
  for (std::size_t h = 0; h < best.horizons.size(); ++h) {
    report.tables.push_back(table_at(test, h));
    against_last.add(best.horizons[h].against_last.mean());
    against_naive.add(best.horizons[h].against_naive.mean());
  }
  report.verdict =
      describe_winner(best.spec, against_naive.mean(), against_last.mean(), "guessing no change");
  report.config =
      fmt::format("batch_predictors = [\"{}\"]\n", against_last.mean() < 1 ? best.spec : "hold");
  return report;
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
        row = {row.time,
               NAN,
               row.line,
               curves[i][step].value,
               curves[i][step].lower,
               curves[i][step].upper};
      }
    }
  }
  return charts;
}

}  // namespace

std::string BatchBacktest::text() const {
  return report_of(*this).text();
}

std::string BatchBacktest::html() const {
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
  return report_of(*this).html(
      {.title = fmt::format("What {} forecast from each cut, over what then happened",
                            results.front().spec),
       .count = count,
       .draw = draw,
       .line = "mean"});
}

std::string BatchBacktest::json() const {
  Json json{{"kind", "batch"},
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
  for (const auto& [spec, horizons] : results) {
    Json predictor{{"predictor", spec}};
    for (std::size_t h = 0; h < horizons.size(); ++h) {
      const BatchFigures& figures = horizons[h];
      predictor["horizons"].push_back(
          {{"horizon", options.horizons[h].in_words()},
           {"skill", 1 - figures.against_naive.mean()},
           {"worst_skill", 1 - figures.against_naive.worst()},
           {"against_last", figures.against_last.mean()},
           {"worst", figures.against_last.worst()},
           {"against_yesterday", figures.against_yesterday.mean()},
           {"worst_against_yesterday", figures.against_yesterday.worst()},
           {"rmsre", median_of(figures.rmsre)},
           {"rmsre_cases", figures.rmsre.size()},
           {"p", figures.p},
           {"coverage", figures.coverage.value()}});
    }
    json["predictors"].push_back(std::move(predictor));
  }
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace foreload
