#pragma once

#include "cli/backtest/score_summary.hpp"
#include "cli/forecast/grid.hpp"
#include "cli/report/report.hpp"

namespace foreload {

struct BatchOptions {
  std::vector<std::string> predictors;
  std::vector<Horizon> horizons;
  double level = 0.9;
  std::optional<Horizon> history{};  ///< by default a week, or two thirds of a shorter input
  std::size_t cuts = 10;             ///< at most, in each input
};

/// One predictor over the steps up to one horizon.
struct BatchFigures {
  ScoreSummary scores;
  Ratios against_yesterday;  ///< unknown with less than a day of history

  /// Root mean squared relative error, for each series at each cut where it is never 0.
  std::vector<double> rmsre;
  /// The chance that those differ so much from the best predictor's by chance.
  double p = NAN;
};

/// The batch predictors side by side. Each input is cut at even intervals, and what follows a cut
/// is forecast from the history before it.
struct BatchBacktest {
  struct Result {
    std::string spec;
    std::vector<BatchFigures> horizons;
    ScoreSummary overall{};
  };

  std::vector<Grid> grids;
  BatchOptions options;
  std::vector<Result> results;  ///< best first, over all horizons

  /// `progress` is told each time that a predictor has done an input. Throws Error if nothing can
  /// be scored.
  BatchBacktest(std::vector<Grid> inputs, BatchOptions asked,
                const std::function<void()>& progress);

  /// The steps at which an input is cut.
  [[nodiscard]] std::vector<std::size_t> cuts_of(const Grid& grid) const;

  /// For each series, to the longest horizon; empty for one with too little history at this cut.
  [[nodiscard]] std::vector<Curve> forecast_at(const Grid& grid, std::size_t cut,
                                               std::string_view spec) const;

  [[nodiscard]] Report report() const;
  [[nodiscard]] std::string html(const Zone& zone = Zone("UTC")) const;
  [[nodiscard]] std::string json() const;

 private:
  [[nodiscard]] std::size_t history_of(const Grid& grid) const;
  void score(const Grid& grid, Result& result) const;
  void compare_rmsre(std::size_t horizon);
};

}  // namespace foreload
