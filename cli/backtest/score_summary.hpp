#pragma once

#include <nlohmann/json_fwd.hpp>

#include "cli/report/table.hpp"
#include "core/stats/summary.hpp"
#include "trackers/predictors/scoring/evaluator.hpp"

namespace foreload {

/// Each series' error over a naive guess's, summed up. NaN is a series that cannot be scored.
class Ratios {
 public:
  void add(double ratio) {
    constexpr double least = 0.01;  // or one perfect series would decide the mean
    if (!std::isfinite(ratio)) return;
    logs_.add(std::log(std::max(ratio, least)));
    worst_ = std::fmax(worst_, ratio);
  }

  /// The geometric mean, so that half and double cancel.
  [[nodiscard]] double mean() const { return std::exp(logs_.value()); }
  [[nodiscard]] double worst() const { return worst_; }

  /// For sorting, with the unknown last.
  [[nodiscard]] double rank() const { return logs_.count() > 0 ? mean() : HUGE_VAL; }

 private:
  Mean logs_;
  double worst_ = NAN;
};

/// One predictor's scores over several series, or over several horizons. Every kind of backtest
/// ranks and reports by it.
struct ScoreSummary {
  std::size_t forecasts = 0;
  Ratios against_naive;  ///< the best of the naive guesses, for each series
  Ratios against_no_change;
  Mean coverage;

  void add(const Evaluator& series);
  void add(const ScoreSummary& horizon);

  /// The lower, the better.
  [[nodiscard]] double rank() const { return against_no_change.rank(); }
  [[nodiscard]] bool beats_no_change() const { return rank() < 1; }

  /// The conclusion on a backtest's best predictor. `no_change` is that guess, in words.
  [[nodiscard]] std::string verdict(std::string_view winner, std::string_view no_change) const;

  /// `no_change_key` names the error over that of no change.
  void add_to(nlohmann::ordered_json& json, const char* no_change_key) const;
};

struct ScoreRow {
  std::string predictor;
  ScoreSummary scores;
  std::vector<std::string> other_cells{};
};

/// The predictors side by side, best first.
ReportTable score_table(std::string title, const char* no_change_column,
                        std::initializer_list<const char*> other_columns,
                        std::vector<ScoreRow> rows);

}  // namespace foreload
