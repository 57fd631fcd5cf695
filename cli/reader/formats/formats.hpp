#pragma once

#include "cli/reader/formats/parser.hpp"

namespace foreload {

// Each returns an empty parser unless the document has the format's marks.

Parser airflow_parser(Document& document);
Parser cloudwatch_parser(Document& document);
Parser datadog_parser(Document& document);
Parser dstat_csv_parser(Document& document);
Parser dstat_screen_parser(Document& document);
Parser github_parser(Document& document);
Parser graphite_parser(Document& document);
Parser influxdb_flux_parser(Document& document);
Parser influxdb_line_parser(Document& document);
Parser influxdb_query_parser(Document& document);
Parser iostat_parser(Document& document);
Parser jmeter_parser(Document& document);
Parser k6_parser(Document& document);
Parser nmon_parser(Document& document);
Parser perfmon_parser(Document& document);
Parser pidstat_parser(Document& document);
Parser repeated_table_parser(Document& document);
Parser rrdtool_parser(Document& document);
Parser sacct_parser(Document& document);
Parser sadf_parser(Document& document);
Parser sadf_json_parser(Document& document);
Parser sar_parser(Document& document);
Parser vmstat_parser(Document& document);
Parser zabbix_parser(Document& document);

}  // namespace foreload
