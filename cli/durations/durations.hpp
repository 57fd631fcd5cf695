#pragma once

#include "cli/reader/input.hpp"
#include "cli/report/csv_writer.hpp"
#include "cli/report/report.hpp"
#include "core/text/zone.hpp"
#include "trackers/predictors/duration/patterns.hpp"
#include "trackers/predictors/scoring/evaluator.hpp"

namespace foreload {

/// One job's runs, in the log's order.
struct JobRuns {
  std::string file;
  std::string name;
  std::vector<FinishedRun> runs{};
};

std::vector<JobRuns> by_job(const RunLog& log, const Zone& zone);

/// What was forecast at a run's start; empty if no run had finished.
using RunForecast = std::optional<IssuedForecast>;

/// One for each run. Throws Error for a wrong spec.
std::vector<RunForecast> forecast_runs(const JobRuns& job, std::string_view predictor,
                                       double level);

/// The first 50 runs, or the first fifth if that is less, are not scored.
Evaluator score_runs(const JobRuns& job, std::span<const RunForecast> forecasts);

Charts duration_charts(std::span<const JobRuns> jobs, const std::string& predictor, double level);

/// `timestamp,value,forecast,lower,upper`, with every row of the log in its order.
void write_durations(const RunLog& log, const Zone& zone, std::string_view predictor, double level,
                     const Output& output);

/// The job's finished runs, folded by time of day.
DailyUnits fold(const JobRuns& job, const PatternSettings& settings);

/// Each segment of the day, and which of them are patterns.
ReportTable pattern_table(const JobRuns& job, const PatternSettings& settings);

}  // namespace foreload
