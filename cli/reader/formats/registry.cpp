#include "cli/reader/formats/registry.hpp"

#include <array>

#include "cli/reader/delimited/delimited.hpp"
#include "cli/reader/formats/formats.hpp"
#include "cli/reader/formats/json.hpp"
#include "cli/reader/formats/prometheus.hpp"

namespace foreload {
namespace {

struct Format {
  std::string_view name;
  Parser (*parser_for)(Document&);
  Content content;
};

// Of two that share marks, the one with more comes first.
constexpr auto formats = std::to_array<Format>({
    {"iostat", iostat_parser, Content::readings},
    {"pidstat", pidstat_parser, Content::readings},
    {"sar or mpstat", sar_parser, Content::readings},
    {"sadf", sadf_parser, Content::readings},
    {"sysstat JSON", sadf_json_parser, Content::readings},
    {"nmon", nmon_parser, Content::readings},
    {"vmstat", vmstat_parser, Content::readings},
    {"dstat CSV", dstat_csv_parser, Content::readings},
    {"dstat", dstat_screen_parser, Content::readings},
    {"perfmon", perfmon_parser, Content::readings},
    {"InfluxDB Flux", influxdb_flux_parser, Content::metrics},
    {"InfluxDB", influxdb_query_parser, Content::metrics},
    {"InfluxDB line protocol", influxdb_line_parser, Content::metrics},
    {"Datadog", datadog_parser, Content::metrics},
    {"Graphite", graphite_parser, Content::metrics},
    {"Zabbix", zabbix_parser, Content::metrics},
    {"CloudWatch", cloudwatch_parser, Content::metrics},
    {"rrdtool", rrdtool_parser, Content::metrics},
    {"k6", k6_parser, Content::events},
    {"JMeter", jmeter_parser, Content::events},
    {"sacct", sacct_parser, Content::events},
    {"Airflow", airflow_parser, Content::events},
    {"GitHub runs", github_parser, Content::events},
    {"tables under time lines", repeated_table_parser, Content::readings},
});

}  // namespace

Recognised recognise(Document& document) {
  const std::string& file = document.source.name();
  const auto has = [&](std::string_view key) { return has_key(document, key); };
  // A series' labels can be any other format's keys.
  if (has("resultType")) return {"Prometheus JSON", open_prometheus_json(document)};
  for (const Format& format : formats) {
    Parser parser = format.parser_for(document);
    if (!parser) continue;
    if (document.options.runs && format.content == Content::readings)
      throw Error("{} has the readings of {}, and no runs; try `forecast`", file, format.name);
    return {format.name, table_of(document, std::move(parser), format.content)};
  }
  if (!document.is_json) return {"delimited text", open_delimited(document)};
  if (has("values") || has("metric") || has("error") || first_keys(document).empty())
    return {"Prometheus JSON", open_prometheus_json(document)};
  each_object(document, [](const nlohmann::json&) {});  // says so if it is damaged
  throw Error(
      "{} is JSON, but not an answer from Prometheus, InfluxDB, Graphite, Datadog, Zabbix, "
      "CloudWatch, sadf, k6, Airflow or GitHub; convert it to CSV, as with jq's @csv",
      file);
}

}  // namespace foreload
