#include "cli/report/report.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <optional>

#include "exporters/page/assets.hpp"

namespace foreload {
namespace {

constexpr std::size_t max_points = 2000;

/// Earlier times are seconds since the start of a trace, and not dates.
constexpr double first_date = 1e8;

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
{verdict}{opening}<div class="cards">{tables}</div>
<pre class="glossary {key_kind}">{key}</pre>
<header><h2>{charts_title}</h2>
<ul class="key">{lines}<li class="band">bounds</li></ul></header>
<div class="cards wide">{charts}</div>
{closing}<footer>{footer}<span class="on-screen">Drag across a chart to zoom, and double-click to zoom out.</span> Times are in {zone}.</footer>
{scripts}</body>
</html>
)";

/// Of each run of rows, those with the lowest and the highest value stay.
std::vector<Chart::Row> thinned(std::span<const Chart::Row> rows) {
  if (rows.size() <= max_points) return {rows.begin(), rows.end()};
  const auto value_of = [](const Chart::Row& row) {
    const double value = !std::isnan(row.line)       ? row.line
                         : !std::isnan(row.forecast) ? row.forecast
                                                     : row.sample;
    return std::isnan(value) ? std::nullopt : std::optional(value);
  };
  const std::size_t run = 1 + 2 * rows.size() / max_points;
  std::vector<Chart::Row> kept;
  for (; !rows.empty(); rows = rows.subspan(std::min(run, rows.size()))) {
    const auto [low, high] =
        std::ranges::minmax_element(rows.first(std::min(run, rows.size())), {}, value_of);
    kept.push_back(*std::min(low, high));
    if (low != high) kept.push_back(*std::max(low, high));
  }
  return kept;
}

/// The page's name for the unit, and what takes a series' numbers to it.
std::pair<std::string_view, double> drawn_unit(const SeriesUnit& unit) {
  switch (unit.dimension) {
    case Dimension::percent: return {"ratio", unit.size / 100};
    case Dimension::time: return {"seconds", unit.size};
    case Dimension::bits: return {unit.per_second ? "bits_per_second" : "bits", unit.size};
    case Dimension::bytes:
      return {unit.per_second ? "bits_per_second" : "bytes", unit.size * (unit.per_second ? 8 : 1)};
    case Dimension::none: break;
  }
  return {"value", 1};
}

/// A time is moved by the zone's offset, and then drawn as UTC. So the page shows the same clock
/// wherever it is opened.
double on_clock(double time, const Chart& chart, const Zone& zone) {
  return time + (chart.across.empty() && time >= first_date ? zone.utc_offset(time) : 0);
}

std::string rows_as_json(const Chart& chart, double scale, const Zone& zone) {
  const auto number = [&](double value) {
    return std::isfinite(value) ? fmt::format("{:.6g}", scale * value) : "null";
  };
  std::vector<std::string> rows;
  double latest = -HUGE_VAL;
  for (const auto& [time, sample, line, forecast, lower, upper] : thinned(chart.rows)) {
    latest = std::max(latest, on_clock(time, chart, zone));
    rows.push_back(fmt::format("[{},{},{},{},{},{}]", latest, number(sample), number(line),
                               number(forecast), number(lower), number(upper)));
  }
  return fmt::format("[{}]", fmt::join(rows, ","));
}

/// The text in this markup; nothing if it is empty.
std::string wrapped(fmt::format_string<std::string> markup, std::string_view text) {
  return text.empty() ? "" : fmt::format(markup, escape_html(text));
}

std::string card_of(const Chart& chart, const Charts& charts, const Zone& zone) {
  const auto [unit, scale] = drawn_unit(chart.unit);
  const bool is_dated =
      chart.across.empty() && !chart.rows.empty() && chart.rows.front().time >= first_date;
  return fmt::format(
      "<section class=\"card\"><div class=\"title\"><h2>{0}<span class=\"label\">{1}</span></h2>"
      "<span class=\"direction\">{2}</span></div>"
      "<div class=\"chart\" role=\"img\" aria-label=\"Chart of {0}\" data-line=\"{3}\" "
      "data-unit=\"{4}\" "
      "data-limit=\"{5}\" data-across=\"{6}\" data-marked=\"{9},{10}\" "
      "data-rows=\"{7}\"></div>{8}</section>\n",
      escape_html(chart.title), escape_html(chart.label), escape_html(chart.note),
      chart.across.empty() ? escape_html(charts.line) : "fit", unit, scale * chart.limit,
      is_dated ? "date" : escape_html(chart.across), rows_as_json(chart, scale, zone),
      wrapped("<p class=\"capacity\">{}</p>", chart.caption),
      on_clock(chart.marked.first, chart, zone), on_clock(chart.marked.second, chart, zone));
}

std::string cards_of(std::span<const ReportList> lists) {
  std::string cards;
  for (const auto& [title, lines] : lists) {
    std::string items;
    for (const std::string& line : lines) items += wrapped("<li>{}</li>\n", line);
    if (!items.empty())
      cards += fmt::format("<section class=\"card list\"><h2>{}</h2><ul>\n{}</ul></section>\n",
                           escape_html(title), items);
  }
  return cards;
}

}  // namespace

std::string Report::text() const {
  std::string text = scope + "\n\n";
  for (const ReportTable& table : tables) text += table.text() + '\n';
  if (!key.empty()) text += key + '\n';
  return text + verdict + (config.empty() ? "\n" : " For foreload.toml:\n\n" + config);
}

std::string Report::html(const Charts& charts, const Zone& zone) const {
  std::string table_cards;
  for (const ReportTable& table : tables) table_cards += table.html();
  std::string chart_cards;
  for (std::size_t i = 0; i < std::min(charts.count, Charts::max_drawn); ++i)
    chart_cards += card_of(charts.draw(i), charts, zone);
  std::string scripts;
  for (const auto* name : {"dygraph.min.js", "format.js", "chart.js", "report.js", "table.js"}) {
    scripts +=
        fmt::format("<script>{}</script>\n", find_asset(fmt::format("/page/{}", name))->text);
  }
  const std::string verdict_card =
      verdict.empty() ? ""
                      : fmt::format("<section class=\"card verdict\"><h2>{}</h2>{}</section>\n",
                                    escape_html(verdict),
                                    wrapped("<p>For foreload.toml:</p><pre>{}</pre>", config));

  using fmt::arg;
  return fmt::format(
      page, arg("title", title), arg("style", find_asset("/page/style.css")->text),
      arg("scope", escape_html(scope)), arg("verdict", verdict_card), arg("tables", table_cards),
      arg("key_kind", key.find("  ") == std::string::npos ? "prose" : "aligned"),
      arg("key", escape_html(key)), arg("charts_title", escape_html(charts.title)),
      arg("lines", wrapped("<li class=\"sample\">{}</li>", charts.samples) +
                       wrapped("<li class=\"trend\">{}</li>", charts.line) +
                       wrapped("<li class=\"forecast solid\">{}</li>", charts.forecast)),
      arg("opening", cards_of(opening)), arg("closing", cards_of(closing)),
      arg("zone", escape_html(zone.name())), arg("charts", chart_cards),
      arg("footer", charts.count > Charts::max_drawn
                        ? fmt::format("The first {} of {} charts are drawn. ", Charts::max_drawn,
                                      charts.count)
                        : ""),
      arg("scripts", scripts));
}

}  // namespace foreload
