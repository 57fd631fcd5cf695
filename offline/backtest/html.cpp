#include <fmt/core.h>

#include "offline/backtest/report.hpp"

namespace foreload {
namespace {

/// The middle one of the horizons that could be scored.
std::size_t charted_horizon(const Backtest& test) {
  std::vector<std::size_t> scored;
  for (std::size_t h = 0; h < test.options.horizons.size(); ++h) {
    if (test.predictors.front().horizons[h].overall.forecasts > 0) scored.push_back(h);
  }
  return scored[(scored.size() - 1) / 2];
}

Chart chart(const Backtest& test, std::size_t series, std::size_t h) {
  const Trace& trace = test.traces[series];
  const ModelRun run = run_models(trace, test.winner(trace));
  const DueForecasts& due = run.horizons[h];
  const PredictorMeasures& measures = test.predictors.front().horizons[h].series[series];
  Chart chart{trace.name, trace.file,
              fmt::format("skill {}, covered {}", percent(1 - measures.against_naive),
                          percent(measures.coverage))};
  for (std::size_t row = 0; row < trace.samples.size(); ++row) {
    chart.rows.push_back({trace.samples[row].time, trace.samples[row].value, run.trend[row],
                          due.forecast[row], due.lower[row], due.upper[row]});
  }
  return chart;
}

}  // namespace

std::string render_html(const Backtest& test) {
  const std::size_t h = charted_horizon(test);
  return summarise(test).html(
      {.title = fmt::format("What {} forecast {} before, over what then happened",
                            test.predictors.front().spec, test.options.horizons[h].in_words()),
       .count = test.traces.size(),
       .draw = [&](std::size_t series) { return chart(test, series, h); },
       .samples = "samples",
       .line = "trend"});
}

}  // namespace foreload
