#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "offline/measures.hpp"

namespace foreload {

struct BacktestOptions {
  std::vector<std::string> trackers;
  std::vector<std::string> predictors;
  std::vector<Horizon> horizons;
  double level = Models::default_level;
  /// The ideal trend. Each of its values holds until its next.
  std::optional<Trace> ideal{};
};

struct TrackerResult {
  std::string spec;
  std::vector<TrackerMeasures> series;
  TrackerMeasures overall;  ///< without `distance`, since the series' units differ
};

struct PredictorAtHorizon {
  std::vector<PredictorMeasures> series;
  PredictorMeasures overall;  ///< without `error`, likewise
  double worst = NAN;         ///< the highest `against_hold` of any series
  double worst_against_naive = NAN;
};

struct PredictorResult {
  std::string spec;
  std::vector<PredictorAtHorizon> horizons;
  // Over all horizons.
  double against_hold = NAN;
  double against_naive = NAN;
};

/// Each list is best first. The predictors were run over the best tracker.
struct Backtest {
  std::span<const Trace> traces;
  BacktestOptions options;
  std::vector<TrackerResult> trackers;
  std::vector<PredictorResult> predictors;

  /// The models that won, for one of the traces.
  [[nodiscard]] Models winner(const Trace& trace) const;
};

/// The number of rows that `progress` will be told of.
std::size_t backtest_work(std::span<const Trace> traces, const BacktestOptions& options);

/// Throws Error if no forecast at all can be scored.
Backtest backtest(std::span<const Trace> traces, BacktestOptions options,
                  const Progress& progress = {});

}  // namespace foreload
