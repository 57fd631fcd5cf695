#include "cli/backtest/score_summary.hpp"

#include <fmt/core.h>

#include "cli/report/json_output.hpp"

namespace foreload {

void ScoreSummary::add(const Evaluator& series) {
  forecasts += series.count();
  against_naive.add(series.against_best_naive());
  against_no_change.add(series.against_no_change());
  coverage.add(series.coverage());
}

void ScoreSummary::add(const ScoreSummary& horizon) {
  forecasts += horizon.forecasts;
  against_naive.add(horizon.against_naive.mean());
  against_no_change.add(horizon.against_no_change.mean());
  coverage.add(horizon.coverage.value());
}

std::string ScoreSummary::verdict(std::string_view winner, std::string_view no_change) const {
  constexpr double visible_gain = 0.005;  // less would print as 0%
  if (!beats_no_change()) return fmt::format("No predictor here beats {}.", no_change);
  if (against_naive.mean() < 1 - visible_gain) {
    return fmt::format("{} does best, with {} less error than the best naive guess.", winner,
                       percent(1 - against_naive.mean()));
  }
  return fmt::format(
      "No predictor here beats the best naive guess. {} comes nearest, and beats {}.", winner,
      no_change);
}

void ScoreSummary::add_to(JsonOutput& json, const char* no_change_key) const {
  json["skill"] = 1 - against_naive.mean();
  json["worst_skill"] = 1 - against_naive.worst();
  json[no_change_key] = against_no_change.mean();
  json["worst"] = against_no_change.worst();
  json["coverage"] = coverage.value();
}

ReportTable score_table(std::string title, const char* no_change_column,
                        std::initializer_list<const char*> other_columns,
                        std::vector<ScoreRow> rows) {
  if (rows.front().scores.forecasts == 0)
    return {std::move(title), {{"no series is long enough to score this horizon"}}};
  ReportTable table{std::move(title),
                    {{"predictor", "skill", no_change_column, "worst", "covered"}}};
  table.rows[0].insert(table.rows[0].end() - 1, other_columns.begin(), other_columns.end());
  std::ranges::stable_sort(rows, {}, [](const ScoreRow& row) { return row.scores.rank(); });
  for (const auto& [predictor, scores, other_cells] : rows) {
    std::vector cells{predictor, percent(1 - scores.against_naive.mean()),
                      fixed(scores.against_no_change.mean(), 3),
                      fixed(scores.against_no_change.worst(), 2), percent(scores.coverage.value())};
    cells.insert(cells.end() - 1, other_cells.begin(), other_cells.end());
    table.rows.push_back(std::move(cells));
  }
  return table;
}

}  // namespace foreload
