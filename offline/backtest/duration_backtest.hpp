#pragma once

#include "offline/backtest/ratios.hpp"
#include "offline/durations.hpp"

namespace foreload {

/// The duration predictors side by side, and the ways to segment a day.
class DurationBacktest {
 public:
  /// Throws Error if no run can be scored.
  DurationBacktest(std::vector<JobRuns> jobs, const std::vector<std::string>& predictors,
                   double level);

  [[nodiscard]] std::string text() const { return report().text(); }
  [[nodiscard]] std::string html() const;
  [[nodiscard]] std::string json() const;

 private:
  struct Result {
    std::string spec;
    std::vector<DurationMeasures> jobs{};
    Ratios against_last{};
    Ratios against_naive{};
    Mean coverage{};
  };

  [[nodiscard]] Report report() const;

  std::vector<JobRuns> jobs_;
  double level_;
  std::vector<Result> results_;  ///< best first
};

}  // namespace foreload
