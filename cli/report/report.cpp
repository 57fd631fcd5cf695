#include "cli/report/report.hpp"

#include <fmt/format.h>

#include "exporters/page/assets.hpp"

namespace foreload {
namespace {

constexpr std::size_t max_charts = 40;
constexpr std::size_t max_points = 2000;

constexpr std::string_view page = R"(<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>foreload {title}</title>
<style>{style}</style>
</head>
<body class="report">
<header><h1>foreload {title}</h1><span>{scope}</span></header>
{verdict}<div class="cards">{tables}</div>
<pre class="glossary">{key}</pre>
<header><h2>{charts_title}</h2>
<ul class="key">{lines}<li class="forecast solid">forecast</li><li class="band">bounds</li></ul></header>
<div class="cards wide">{charts}</div>
<footer>{footer}Drag across a chart to zoom, and double-click to zoom out. Dates are in UTC.</footer>
{scripts}</body>
</html>
)";

std::string rows_as_json(const Chart& chart) {
  const auto number = [](double value) {
    return std::isfinite(value) ? fmt::format("{:.5g}", value) : "null";
  };
  std::vector<std::string> rows;
  for (std::size_t i = 0; i < chart.rows.size(); i += 1 + (chart.rows.size() - 1) / max_points) {
    const auto& [time, sample, line, forecast, lower, upper] = chart.rows[i];
    rows.push_back(fmt::format("[{},{},{},{},{},{}]", time, number(sample), number(line),
                               number(forecast), number(lower), number(upper)));
  }
  return fmt::format("[{}]", fmt::join(rows, ","));
}

/// The text in this markup; nothing if it is empty.
std::string wrapped(fmt::format_string<std::string> markup, std::string_view text) {
  return text.empty() ? "" : fmt::format(markup, escape_html(text));
}

std::string card_of(const Chart& chart, const Charts& charts) {
  return fmt::format(
      "<section class=\"card\"><div class=\"title\"><h2>{}<span class=\"label\">{}</span></h2>"
      "<span class=\"direction\">{}</span></div>"
      "<div class=\"chart\" data-line=\"{}\" data-unit=\"{}\" data-limit=\"{}\" "
      "data-rows=\"{}\"></div>{}</section>\n",
      escape_html(chart.title), escape_html(chart.label), escape_html(chart.note),
      escape_html(charts.line), chart.in_bytes ? "binary_bytes" : "value", chart.limit,
      rows_as_json(chart), wrapped("<p class=\"capacity\">{}</p>", chart.caption));
}

}  // namespace

std::string Report::text() const {
  std::string text = scope + "\n\n";
  for (const ReportTable& table : tables) text += table.text() + '\n';
  if (!key.empty()) text += key + '\n';
  return text + verdict + (config.empty() ? "\n" : " For foreload.toml:\n\n" + config);
}

std::string Report::html(const Charts& charts) const {
  std::string table_cards;
  for (const ReportTable& table : tables) table_cards += table.html();
  std::string chart_cards;
  for (std::size_t i = 0; i < std::min(charts.count, max_charts); ++i)
    chart_cards += card_of(charts.draw(i), charts);
  std::string scripts;
  for (const auto* name : {"dygraph.min.js", "format.js", "chart.js", "report.js"}) {
    scripts +=
        fmt::format("<script>{}</script>\n", find_asset(fmt::format("/page/{}", name))->text);
  }
  const std::string verdict_card =
      verdict.empty() ? ""
                      : fmt::format("<section class=\"card verdict\"><h2>{}</h2>{}</section>\n",
                                    escape_html(verdict),
                                    wrapped("<p>For foreload.toml:</p><pre>{}</pre>", config));

  using fmt::arg;
  return fmt::format(page, arg("title", title), arg("style", find_asset("/page/style.css")->text),
                     arg("scope", escape_html(scope)), arg("verdict", verdict_card),
                     arg("tables", table_cards), arg("key", escape_html(key)),
                     arg("charts_title", escape_html(charts.title)),
                     arg("lines", wrapped("<li class=\"sample\">{}</li>", charts.samples) +
                                      wrapped("<li class=\"trend\">{}</li>", charts.line)),
                     arg("charts", chart_cards),
                     arg("footer", charts.count > max_charts
                                       ? fmt::format("The first {} series are drawn. ", max_charts)
                                       : ""),
                     arg("scripts", scripts));
}

}  // namespace foreload
