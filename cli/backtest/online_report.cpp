#include <fmt/core.h>

#include "cli/backtest/online_backtest.hpp"
#include "cli/report/json_output.hpp"

namespace foreload {
namespace {

constexpr std::string_view online_legend =
    "distance  mean distance from the ideal trend, as a share of that trend's size\n"
    "noise     the noise index; over 0.3 is too noisy to predict\n"
    "delay     how many steps late it is\n"
    "skill     1 minus its error over that of the best naive guess: the trend holds, or samples\n"
    "          stay at the last one, or at their mean so far; above 0 is better\n"
    "vs hold   its error over that of the trend holding; under 1 is better\n"
    "worst     that ratio on the series where it is highest\n"
    "relative  mean error as a share of the trend\n"
    "covered   share of outcomes within the bounds\n";

ReportTable tracker_table(const OnlineBacktest& test) {
  ReportTable table{test.options.ideal ? "Trackers, against the given ideal trend"
                                       : "Trackers, against the trend in hindsight",
                    {{"tracker", "distance", "noise", "delay"}}};
  for (const auto& [spec, series, overall] : test.trackers) {
    table.rows.push_back({spec, percent(overall.relative_distance, 1),
                          fixed(overall.noise_index, 2), fixed(overall.delay, 0)});
  }
  return table;
}

ReportTable predictor_table(const OnlineBacktest& test, std::size_t h) {
  std::vector<ScoreRow> rows;
  for (const auto& result : test.results) {
    const OnlineFigures& figures = result.horizons[h];
    rows.push_back({result.spec,
                    figures.scores,
                    {percent(figures.relative_error, 1), fixed(figures.delay, 0)}});
  }
  return score_table(fmt::format("Predictors of the {} trend, {} ahead", test.trackers.front().spec,
                                 test.options.horizons[h].in_words()),
                     "vs hold", {"relative", "delay"}, std::move(rows));
}

std::string verdict_of(const OnlineBacktest& test) {
  const auto& best = test.results.front();
  if (std::isinf(best.overall.rank()))
    return "The trend never changes, so there is nothing to forecast.";
  return best.overall.verdict(fmt::format("{} over {}", best.spec, test.trackers.front().spec),
                              "guessing no change");
}

std::string config_of(const OnlineBacktest& test) {
  const auto& best = test.results.front();
  std::string config;
  const Seconds step = test.traces.front().step;
  if (step != Seconds(1)) {
    config = fmt::format(
        "# Models count in steps, and these were {} long; the agent's are 1s by default.\n",
        format_step(step));
  }
  config += fmt::format("trackers = [\"{}\"]\npredictors = [\"{}\"]\n", test.trackers.front().spec,
                        best.overall.against_no_change.mean() >= 1 ? "hold" : best.spec);
  if (test.options.level != Models::default_level)
    config += fmt::format("level = {}\n", test.options.level);
  return config;
}

JsonOutput json_of(const TrackerMeasures& measures) {
  return {{"distance", measures.distance},
          {"relative_distance", measures.relative_distance},
          {"noise_index", measures.noise_index},
          {"delay_steps", measures.delay}};
}

JsonOutput json_of(const OnlineFigures& figures, const Horizon& horizon) {
  JsonOutput json{{"horizon", horizon.in_words()},
                  {"forecasts", figures.scores.forecasts},
                  {"error", nullptr},  // the series' units differ
                  {"relative_error", figures.relative_error},
                  {"delay_steps", figures.delay}};
  figures.scores.add_to(json, "against_hold");
  for (const auto& [scores, relative_error, delay] : figures.series) {
    json["series"].push_back({{"forecasts", scores.count()},
                              {"error", scores.error()},
                              {"against_hold", scores.against_no_change()},
                              {"skill", 1 - scores.against_best_naive()},
                              {"relative_error", relative_error},
                              {"delay_steps", delay},
                              {"coverage", scores.coverage()}});
  }
  return json;
}

}  // namespace

Report OnlineBacktest::report() const {
  std::size_t samples = 0;
  for (const Trace& trace : traces) samples += trace.samples.size();
  Report report{.title = "backtest",
                .scope = fmt::format("{}, {}, {} bounds", counted(traces.size(), "series"),
                                     counted(samples, "sample"), percent(options.level)),
                .verdict = verdict_of(*this),
                .config = config_of(*this),
                .tables = {tracker_table(*this)},
                .key = std::string(online_legend)};
  for (std::size_t h = 0; h < options.horizons.size(); ++h)
    report.tables.push_back(predictor_table(*this, h));
  return report;
}

// The charts are of the middle one of the horizons that could be scored.
std::string OnlineBacktest::html(const Zone& zone) const {
  const Result& best = results.front();
  std::vector<std::size_t> scored;
  for (std::size_t h = 0; h < best.horizons.size(); ++h) {
    if (best.horizons[h].scores.forecasts > 0) scored.push_back(h);
  }
  const std::size_t h = scored[(scored.size() - 1) / 2];
  const auto draw = [&](std::size_t series) {
    const Trace& trace = traces[series];
    const ModelRun run = run_models(trace, models_for(trace, best.spec));
    const ForecastColumns& due = run.horizons[h];
    Chart chart{trace.name(), trace.file, score_note(due.evaluator)};
    for (std::size_t row = 0; row < trace.samples.size(); ++row) {
      chart.rows.push_back({trace.samples[row].time, trace.samples[row].value, run.trend[row],
                            due.forecast[row], due.lower[row], due.upper[row]});
    }
    return chart;
  };
  return report().html({.title = fmt::format("What {} forecast {} before, over what then happened",
                                             best.spec, options.horizons[h].in_words()),
                        .count = traces.size(),
                        .draw = draw,
                        .samples = "samples",
                        .line = "trend"},
                       zone);
}

std::string OnlineBacktest::json() const {
  JsonOutput json{
      {"winner", {{"tracker", trackers.front().spec}, {"predictor", results.front().spec}}},
      {"config", config_of(*this)},
      {"level", options.level}};
  for (const Trace& trace : traces) {
    json["series"].push_back({{"file", trace.file},
                              {"name", trace.name()},
                              {"samples", trace.samples.size()},
                              {"step_seconds", trace.step.count()}});
  }
  for (const auto& [spec, series, overall] : trackers) {
    JsonOutput& tracker = json["trackers"].emplace_back(JsonOutput{{"tracker", spec}});
    tracker.update(json_of(overall));
    for (const TrackerMeasures& one : series) tracker["series"].push_back(json_of(one));
  }
  for (const auto& [spec, horizons, overall] : results) {
    JsonOutput predictor{{"predictor", spec},
                         {"against_hold", overall.against_no_change.mean()},
                         {"skill", 1 - overall.against_naive.mean()}};
    for (std::size_t h = 0; h < horizons.size(); ++h)
      predictor["horizons"].push_back(json_of(horizons[h], options.horizons[h]));
    json["predictors"].push_back(std::move(predictor));
  }
  return printed(json);
}

}  // namespace foreload
