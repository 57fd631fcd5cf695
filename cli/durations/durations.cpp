#include "cli/durations/durations.hpp"

#include <fmt/core.h>

#include "cli/backtest/measures.hpp"
#include "trackers/predictors/batch/predictor.hpp"
#include "trackers/predictors/duration/model.hpp"

namespace foreload {
namespace {

constexpr std::size_t max_unscored = 50;

std::string clock_text(double second_of_day) {
  const auto minute = static_cast<int>(std::min(second_of_day, 86400.0) / 60);
  return fmt::format("{:02}:{:02}", minute / 60, minute % 60);
}

/// All NaN if there is none.
Estimate estimate_of(const RunForecast& made) {
  if (!made || !made->bounds) return {NAN, NAN, NAN};
  return {made->value, made->bounds->lower, made->bounds->upper};
}

}  // namespace

std::vector<JobRuns> by_job(const RunLog& log, const Zone& zone) {
  std::vector<JobRuns> jobs(log.jobs.size());
  for (std::size_t i = 0; i < jobs.size(); ++i) jobs[i] = {log.file, log.jobs[i]};
  for (const auto& [job, run] : log.rows)
    jobs[job].runs.push_back({{run.time, zone.time_of_day(run.time)}, run.value});
  return jobs;
}

std::vector<RunForecast> forecast_runs(const JobRuns& job, std::string_view predictor,
                                       double level) {
  std::vector<RunForecast> forecasts(job.runs.size());
  DurationModel(predictor, level)
      .replay(job.runs,
              [&](std::size_t run, const IssuedForecast& made) { forecasts[run] = made; });
  return forecasts;
}

Evaluator score_runs(const JobRuns& job, std::span<const RunForecast> forecasts) {
  std::vector<double> starts(job.runs.size());
  std::ranges::transform(job.runs, starts.begin(), [](const auto& run) { return run.start.time; });
  std::ranges::sort(starts);
  const double scored_from = starts[std::min(max_unscored, starts.size() / 5)];

  Evaluator evaluator = Evaluator::cumulative();
  for (std::size_t i = 0; i < forecasts.size(); ++i) {
    const RunForecast& made = forecasts[i];
    if (made && job.runs[i].start.time >= scored_from) evaluator.add(*made, job.runs[i].seconds);
  }
  return evaluator;
}

Charts duration_charts(std::span<const JobRuns> jobs, const std::string& predictor, double level) {
  const auto draw = [=](std::size_t index) {
    const JobRuns& job = jobs[index];
    const std::vector<RunForecast> forecasts = forecast_runs(job, predictor, level);
    Chart chart{job.name, job.file, score_note(score_runs(job, forecasts))};
    for (std::size_t i = 0; i < forecasts.size(); ++i) {
      const auto [value, lower, upper] = estimate_of(forecasts[i]);
      chart.rows.push_back({job.runs[i].start.time, job.runs[i].seconds, NAN, value, lower, upper});
    }
    std::ranges::stable_sort(chart.rows, {}, &Chart::Row::time);
    return chart;
  };
  return {.title = fmt::format("Each run's seconds, and what {} forecast at its start", predictor),
          .count = jobs.size(),
          .draw = draw,
          .samples = "runs"};
}

void write_durations(const RunLog& log, const Zone& zone, std::string_view predictor, double level,
                     const Output& output) {
  std::vector<std::vector<RunForecast>> forecasts;
  for (const JobRuns& job : by_job(log, zone))
    forecasts.push_back(forecast_runs(job, predictor, level));

  const bool several = log.jobs.size() > 1;
  CsvWriter csv(fmt::format("timestamp,value,forecast,lower,upper{}", several ? ",job" : ""),
                output);
  std::vector<std::size_t> written(forecasts.size());
  for (const auto& [job, run] : log.rows) {
    const auto [value, lower, upper] = estimate_of(forecasts[job][written[job]++]);
    csv.number(run.time).number(run.value).number(value).number(lower).number(upper);
    if (several) csv.text(log.jobs[job]);
    csv.row({});
  }
  csv.flush();
}

DailyUnits fold(const JobRuns& job, const PatternSettings& settings) {
  DailyUnits day(settings.unit);
  for (const FinishedRun& run : job.runs) day.add(run);
  return day;
}

ReportTable pattern_table(const JobRuns& job, const PatternSettings& settings) {
  const DailyUnits day = fold(job, settings);
  const std::vector<double> series = day.representative();
  if (series.empty()) return {job.name, {{"no run has finished"}}};
  const std::vector<double> times = day.times();
  const Segments segments = segments_of(series, settings);
  const std::vector<Pattern> patterns = valid_patterns(series, segments);

  ReportTable table{
      fmt::format("{}: {} among {}, each within a deviation of {} s", job.name,
                  counted(patterns.size(), "pattern"), counted(segments.size(), "segment"),
                  rounded(max_sdev(mean_of(series), settings.m))),
      {{"time of day", "units", "mean", "deviation", "turning point"}}};
  for (const Segment& segment : segments) {
    const auto pattern = std::ranges::find(patterns, segment, &Pattern::units);
    table.rows.push_back(
        {clock_text(times[segment.begin]) + '-' +
             clock_text(times[segment.end - 1] + settings.unit.count()),
         std::to_string(segment.size()), rounded(mean_of(segment.of(series))),
         rounded(std::sqrt(variance_of(segment.of(series)))),
         pattern != patterns.end() ? rounded(pattern->turning_point) : "too short"});
  }
  return table;
}

}  // namespace foreload
