#include <fmt/format.h>

#include "offline/backtest/report.hpp"
#include "page/assets.hpp"

namespace foreload {
namespace {

constexpr std::size_t most_charts = 40;
constexpr std::size_t most_points = 2000;

constexpr std::string_view page = R"(<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>foreload backtest</title>
<style>{style}</style>
</head>
<body class="report">
<header><h1>foreload backtest</h1><span>{scope}</span></header>
<section class="card verdict"><h2>{verdict}</h2><p>For foreload.toml:</p><pre>{config}</pre></section>
<div class="cards">{tables}</div>
<pre class="glossary">{key}</pre>
<header><h2>{charts_title}</h2>
<ul class="key"><li class="sample">samples</li><li class="trend">trend</li>
<li class="forecast solid">forecast</li><li class="band">bounds</li></ul></header>
<div class="cards wide">{charts}</div>
<footer>{footer}Drag across a chart to zoom, and double-click to zoom out. Dates are in UTC.</footer>
{scripts}</body>
</html>
)";

/// The rows of a chart, as JSON. A long series is thinned evenly.
std::string chart_rows(const Trace& trace, const ModelRun& run, const DueForecasts& due) {
  const auto number = [](double value) {
    return std::isnan(value) ? "null" : fmt::format("{:.5g}", value);
  };
  std::vector<std::string> rows;
  const std::size_t stride = 1 + (trace.samples.size() - 1) / most_points;
  for (std::size_t row = 0; row < trace.samples.size(); row += stride) {
    const bool forecast_made = !std::isnan(due.forecast[row]);
    rows.push_back(fmt::format("[{},{},{},{},{},{}]", trace.samples[row].time,
                               number(trace.samples[row].value), number(run.trend[row]),
                               number(due.forecast[row]),
                               number(forecast_made ? due.lower[row] : NAN),
                               number(forecast_made ? due.upper[row] : NAN)));
  }
  return fmt::format("[{}]", fmt::join(rows, ","));
}

/// The middle one of the horizons that could be scored.
std::size_t charted_horizon(const Backtest& test) {
  std::vector<std::size_t> scored;
  for (std::size_t h = 0; h < test.options.horizons.size(); ++h) {
    if (test.predictors.front().horizons[h].overall.forecasts > 0) scored.push_back(h);
  }
  return scored[(scored.size() - 1) / 2];
}

std::string chart(const Backtest& test, std::size_t series, std::size_t h) {
  const Trace& trace = test.traces[series];
  const ModelRun run = run_models(trace, test.winner(trace));
  const PredictorMeasures& measures = test.predictors.front().horizons[h].series[series];
  return fmt::format(
      "<section class=\"card\"><div class=\"title\"><h2>{}<span class=\"label\">{}</span></h2>"
      "<span class=\"direction\">skill {}, covered {}</span></div>"
      "<div class=\"chart\" data-rows=\"{}\"></div></section>\n",
      escape_html(trace.name), escape_html(trace.file), percent(1 - measures.against_hold),
      percent(measures.coverage), chart_rows(trace, run, run.horizons[h]));
}

}  // namespace

std::string render_html(const Backtest& test) {
  const BacktestSummary summary = summarise(test);
  std::string tables;
  for (const ReportTable& table : summary.tables) tables += table.html();

  const std::size_t h = charted_horizon(test);
  std::string charts;
  for (std::size_t series = 0; series < std::min(test.traces.size(), most_charts); ++series) {
    charts += chart(test, series, h);
  }
  std::string scripts;
  for (const auto* name : {"dygraph.min.js", "format.js", "chart.js", "report.js"}) {
    scripts +=
        fmt::format("<script>{}</script>\n", find_asset(fmt::format("/page/{}", name))->text);
  }

  using fmt::arg;
  return fmt::format(
      page, arg("style", find_asset("/page/style.css")->text), arg("scope", summary.scope),
      arg("verdict", escape_html(summary.verdict)), arg("config", escape_html(summary.config)),
      arg("tables", tables), arg("key", escape_html(summary.key)),
      arg("charts_title", escape_html(fmt::format(
                              "What {} forecast {} before, over what then happened",
                              test.predictors.front().spec, test.options.horizons[h].in_words()))),
      arg("charts", charts),
      arg("footer", test.traces.size() > most_charts
                        ? fmt::format("The first {} series are drawn. ", most_charts)
                        : ""),
      arg("scripts", scripts));
}

}  // namespace foreload
