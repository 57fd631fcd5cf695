#pragma once

#include "cli/backtest/measures.hpp"
#include "cli/backtest/score_summary.hpp"
#include "cli/report/report.hpp"

namespace foreload {

struct OnlineOptions {
  std::vector<std::string> trackers;
  std::vector<std::string> predictors;
  std::vector<Horizon> horizons;
  double level = Models::default_level;
  /// The ideal trend. Each of its values holds until its next.
  std::optional<Trace> ideal{};

  /// The number of rows that a backtest of these traces will tell its `progress` of.
  [[nodiscard]] std::size_t work(std::span<const Trace> traces) const;
};

/// One predictor at one horizon.
struct OnlineFigures {
  std::vector<PredictorMeasures> series;
  ScoreSummary scores;
  // Medians over the series.
  double relative_error = NAN;
  double delay = NAN;
};

/// The trackers side by side, and then the online predictors, over the best tracker.
struct OnlineBacktest {
  struct TrackerResult {
    std::string spec;
    std::vector<TrackerMeasures> series{};
    TrackerMeasures overall{};  ///< without `distance`, since the series' units differ
  };

  struct Result {
    std::string spec;
    std::vector<OnlineFigures> horizons;
    ScoreSummary overall{};
  };

  std::span<const Trace> traces;
  OnlineOptions options;
  // Each is best first.
  std::vector<TrackerResult> trackers;
  std::vector<Result> results;

  /// Throws Error if no forecast at all can be scored.
  OnlineBacktest(std::span<const Trace> inputs, OnlineOptions asked, const Progress& progress = {});

  /// This predictor over the best tracker, for one of the traces.
  [[nodiscard]] Models models_for(const Trace& trace, const std::string& predictor) const;

  [[nodiscard]] Report report() const;
  [[nodiscard]] std::string html(const Zone& zone = Zone("UTC")) const;
  [[nodiscard]] std::string json() const;

 private:
  void test_trackers(const Progress& progress);
  [[nodiscard]] Result test_predictor(const std::string& spec, const Progress& progress) const;
};

}  // namespace foreload
