#include "cli/backtest/duration_backtest.hpp"

#include <array>

#include "cli/report/json_output.hpp"
#include "core/stats/segmentation.hpp"
#include "core/text/error.hpp"

namespace foreload {
namespace {

constexpr std::string_view duration_legend =
    "skill    1 minus its error over that of the best naive guess: the last run, or the median\n"
    "         so far; above 0 is better\n"
    "vs last  mean error over that of repeating the run that finished last; under 1 is better\n"
    "worst    the same ratio on the job where it is highest\n"
    "covered  share of runs within the bounds\n"
    "m        the percentage of the mean within which three deviations of a segment must lie\n";

struct Method {
  const char* name;
  Segments (*cut)(std::span<const double> x, double limit);
};

constexpr auto methods = std::to_array<Method>({
    {"K-MaxSDev",
     [](std::span<const double> x, double limit) { return k_max_sdev(x, limit, choose_k(x)); }},
    {"sliding window", sliding_window},
    {"top-down", top_down},
    {"bottom-up", bottom_up},
    {"exact minimum", fewest_segments},
});

/// The paper's four.
constexpr std::array percentages{15, 20, 25, 30};

/// Over all the jobs.
std::size_t count_segments(std::span<const JobRuns> jobs, const Method& method, double m) {
  std::size_t count = 0;
  for (const JobRuns& job : jobs) {
    const std::vector<double> series = fold(job, {}).representative();
    if (!series.empty()) count += method.cut(series, max_sdev(mean_of(series), m)).size();
  }
  return count;
}

}  // namespace

DurationBacktest::DurationBacktest(std::vector<JobRuns> jobs,
                                   const std::vector<std::string>& predictors, double level)
    : jobs_(std::move(jobs)), level_(level) {
  for (const std::string& spec : predictors) {
    Result& result = results_.emplace_back(Result{spec});
    for (const JobRuns& job : jobs_)
      result.overall.add(
          result.jobs.emplace_back(score_runs(job, forecast_runs(job, spec, level))));
  }
  if (results_.front().overall.forecasts == 0)
    throw Error("no run started after another had finished, so no forecast can be scored");
  std::ranges::stable_sort(results_, {}, [](const Result& each) { return each.overall.rank(); });
}

Report DurationBacktest::report() const {
  std::vector<ScoreRow> rows;
  rows.reserve(results_.size());
  for (const Result& result : results_) rows.push_back({result.spec, result.overall});

  ReportTable segments{"Segments in the jobs' days, in all", {{"method"}}};
  for (const int m : percentages) segments.rows[0].push_back(fmt::format("m={}", m));
  for (const Method& method : methods) {
    auto& row = segments.rows.emplace_back(1, method.name);
    for (const int m : percentages) row.push_back(std::to_string(count_segments(jobs_, method, m)));
  }

  std::size_t runs = 0;
  for (const JobRuns& job : jobs_) runs += job.runs.size();
  const Result& best = results_.front();
  return {.title = "backtest",
          .scope = fmt::format("{}, {}, {} bounds", counted(jobs_.size(), "job"),
                               counted(runs, "run"), percent(level_)),
          .verdict = best.overall.verdict(best.spec, "repeating the last run"),
          .config = fmt::format("jobs.predictor = \"{}\"\n",
                                best.overall.beats_no_change() ? best.spec : "last"),
          .tables = {score_table("Predictors of the next run", "vs last", {}, std::move(rows)),
                     segments},
          .key = std::string(duration_legend)};
}

std::string DurationBacktest::html(const Zone& zone) const {
  return report().html(duration_charts(jobs_, results_.front().spec, level_), zone);
}

std::string DurationBacktest::json() const {
  JsonOutput json{
      {"kind", "durations"}, {"winner", {{"predictor", results_.front().spec}}}, {"level", level_}};
  for (const JobRuns& job : jobs_)
    json["series"].push_back({{"file", job.file}, {"name", job.name}, {"runs", job.runs.size()}});
  for (const Result& result : results_) {
    JsonOutput each{{"predictor", result.spec}};
    result.overall.add_to(each, "against_last");
    for (const Evaluator& job : result.jobs) {
      each["series"].push_back({{"forecasts", job.count()},
                                {"error", job.error()},
                                {"skill", 1 - job.against_best_naive()},
                                {"against_last", job.against_no_change()},
                                {"coverage", job.coverage()}});
    }
    json["predictors"].push_back(std::move(each));
  }
  for (const Method& method : methods) {
    for (const int m : percentages)
      json["segments"][method.name][std::to_string(m)] = count_segments(jobs_, method, m);
  }
  return printed(json);
}

}  // namespace foreload
