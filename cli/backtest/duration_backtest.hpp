#pragma once

#include "cli/backtest/score_summary.hpp"
#include "cli/durations/durations.hpp"

namespace foreload {

/// The duration predictors side by side, and the ways to segment a day.
class DurationBacktest {
 public:
  /// Throws Error if no run can be scored.
  DurationBacktest(std::vector<JobRuns> jobs, const std::vector<std::string>& predictors,
                   double level);

  [[nodiscard]] Report report() const;
  [[nodiscard]] std::string html(const Zone& zone = Zone("UTC")) const;
  [[nodiscard]] std::string json() const;

 private:
  struct Result {
    std::string spec;
    std::vector<Evaluator> jobs{};
    ScoreSummary overall{};
  };

  std::vector<JobRuns> jobs_;
  double level_;
  std::vector<Result> results_;  ///< best first
};

}  // namespace foreload
