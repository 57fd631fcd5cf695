#include <fmt/format.h>

#include <algorithm>

#include "offline/backtest/ratios.hpp"
#include "offline/backtest/report.hpp"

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

ReportTable tracker_table(const Backtest& test) {
  ReportTable table{test.options.ideal ? "Trackers, against the given ideal trend"
                                       : "Trackers, against the trend in hindsight",
                    {{"tracker", "distance", "noise", "delay"}}};
  for (const auto& [spec, series, overall] : test.trackers) {
    table.rows.push_back({spec, percent(overall.relative_distance, 1),
                          fixed(overall.noise_index, 2), fixed(overall.delay, 0)});
  }
  return table;
}

ReportTable predictor_table(const Backtest& test, std::size_t h) {
  ReportTable table{fmt::format("Predictors of the {} trend, {} ahead", test.trackers.front().spec,
                                test.options.horizons[h].in_words()),
                    {{"predictor", "skill", "vs hold", "worst", "relative", "delay", "covered"}}};
  if (test.predictors.front().horizons[h].overall.forecasts == 0) {
    table.rows = {{"no series is long enough to score this horizon"}};
    return table;
  }
  std::vector<const PredictorResult*> ranked;
  ranked.reserve(test.predictors.size());
  for (const PredictorResult& result : test.predictors) ranked.push_back(&result);
  std::ranges::stable_sort(ranked, {},
                           [&](auto* result) { return result->horizons[h].overall.against_hold; });
  for (const PredictorResult* result : ranked) {
    const PredictorMeasures& overall = result->horizons[h].overall;
    table.rows.push_back({result->spec, percent(1 - overall.against_naive),
                          fixed(overall.against_hold, 3), fixed(result->horizons[h].worst, 2),
                          percent(overall.relative_error, 1), fixed(overall.delay, 0),
                          percent(overall.coverage)});
  }
  return table;
}

std::string verdict_of(const Backtest& test) {
  const PredictorResult& best = test.predictors.front();
  if (std::isnan(best.against_hold))
    return "The trend never changes, so there is nothing to forecast.";
  return describe_winner(fmt::format("{} over {}", best.spec, test.trackers.front().spec),
                         best.against_naive, best.against_hold, "guessing no change");
}

std::string config_of(const Backtest& test) {
  const PredictorResult& best = test.predictors.front();
  std::string config;
  const Seconds step = test.traces.front().step;
  if (step != Seconds(1)) {
    config = fmt::format(
        "# Models count in steps, and these were {} long; the agent's are 1s by default.\n",
        format_step(step));
  }
  config += fmt::format("trackers = [\"{}\"]\npredictors = [\"{}\"]\n", test.trackers.front().spec,
                        best.against_hold >= 1 ? "hold" : best.spec);
  if (test.options.level != Models::default_level)
    config += fmt::format("level = {}\n", test.options.level);
  return config;
}

}  // namespace

Report summarise(const Backtest& test) {
  std::size_t samples = 0;
  for (const Trace& trace : test.traces) samples += trace.samples.size();
  Report summary{.title = "backtest",
                 .scope = fmt::format("{}, {}, {} bounds", counted(test.traces.size(), "series"),
                                      counted(samples, "sample"), percent(test.options.level)),
                 .verdict = verdict_of(test),
                 .config = config_of(test),
                 .tables = {tracker_table(test)},
                 .key = std::string(online_legend)};
  for (std::size_t h = 0; h < test.options.horizons.size(); ++h) {
    summary.tables.push_back(predictor_table(test, h));
  }
  return summary;
}

std::string render_text(const Backtest& test) {
  return summarise(test).text();
}

}  // namespace foreload
