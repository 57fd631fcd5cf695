#include "offline/backtest/duration_backtest.hpp"

#include <array>
#include <nlohmann/json.hpp>

#include "stats/segmentation.hpp"
#include "text/error.hpp"

namespace foreload {
namespace {

using Json = nlohmann::ordered_json;  // it writes NaN as null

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
    for (const JobRuns& job : jobs_) {
      const auto& measures =
          result.jobs.emplace_back(measure(job, forecast_runs(job, spec, level)));
      result.against_last.add(measures.against_last);
      result.against_naive.add(measures.against_naive);
      result.coverage.add(measures.coverage);
    }
  }
  if (results_.front().coverage.count() == 0)
    throw Error("no run started after another had finished, so no forecast can be scored");
  std::ranges::stable_sort(results_, {},
                           [](const Result& each) { return each.against_last.rank(); });
}

Report DurationBacktest::report() const {
  ReportTable predictors{"Predictors of the next run",
                         {{"predictor", "skill", "vs last", "worst", "covered"}}};
  for (const Result& result : results_) {
    predictors.rows.push_back({result.spec, percent(1 - result.against_naive.mean()),
                               fixed(result.against_last.mean(), 3),
                               fixed(result.against_last.worst(), 2),
                               percent(result.coverage.value())});
  }
  ReportTable segments{"Segments in the jobs' days, in all", {{"method"}}};
  for (const int m : percentages) segments.rows[0].push_back(fmt::format("m={}", m));
  for (const Method& method : methods) {
    auto& row = segments.rows.emplace_back(1, method.name);
    for (const int m : percentages) row.push_back(std::to_string(count_segments(jobs_, method, m)));
  }

  std::size_t runs = 0;
  for (const JobRuns& job : jobs_) runs += job.runs.size();
  const Result& best = results_.front();
  const bool wins = best.against_last.mean() < 1;
  return {.title = "backtest",
          .scope = fmt::format("{}, {}, {} bounds", counted(jobs_.size(), "job"),
                               counted(runs, "run"), percent(level_)),
          .verdict = describe_winner(best.spec, best.against_naive.mean(), best.against_last.mean(),
                                     "repeating the last run"),
          .config = fmt::format("jobs.predictor = \"{}\"\n", wins ? best.spec : "last"),
          .tables = {predictors, segments},
          .key = std::string(duration_legend)};
}

std::string DurationBacktest::html() const {
  return report().html(duration_charts(jobs_, results_.front().spec, level_));
}

std::string DurationBacktest::json() const {
  Json json{
      {"kind", "durations"}, {"winner", {{"predictor", results_.front().spec}}}, {"level", level_}};
  for (const JobRuns& job : jobs_)
    json["series"].push_back({{"file", job.file}, {"name", job.name}, {"runs", job.runs.size()}});
  for (const Result& result : results_) {
    Json each{{"predictor", result.spec},
              {"skill", 1 - result.against_naive.mean()},
              {"worst_skill", 1 - result.against_naive.worst()},
              {"against_last", result.against_last.mean()},
              {"worst", result.against_last.worst()},
              {"coverage", result.coverage.value()}};
    for (const auto& [forecasts, error, against_last, against_naive, coverage] : result.jobs) {
      each["series"].push_back({{"forecasts", forecasts},
                                {"error", error},
                                {"skill", 1 - against_naive},
                                {"against_last", against_last},
                                {"coverage", coverage}});
    }
    json["predictors"].push_back(std::move(each));
  }
  for (const Method& method : methods) {
    for (const int m : percentages)
      json["segments"][method.name][std::to_string(m)] = count_segments(jobs_, method, m);
  }
  return json.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

}  // namespace foreload
