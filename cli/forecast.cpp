#include "cli/forecast_options.hpp"
#include "cli/report_file.hpp"
#include "offline/reader/quantity.hpp"

namespace foreload {
namespace {

Capacity parse_capacity(const std::string& text) {
  const auto quantity = parse_quantity(text);
  if (!quantity) throw Error("{} is not a number like 0.9 or 500GiB", quote(text));
  return {quantity->value(), text};
}

void run_forecast(const Arguments& arguments) {
  const ReportFile report(arguments);
  const auto capacity = arguments.parse("--capacity", parse_capacity);
  const GridForecast forecast = forecast_of(arguments);
  // The CSV comes last, since a pipe into `head` ends the program.
  report.write([&] { return forecast.html(capacity); });
  if (capacity) {
    const Zone zone(arguments.text("--timezone"));
    for (const std::string& sentence : forecast.describe_time_to_capacity(*capacity, zone))
      standard_error_log()(Severity::info, sentence);
  }
  forecast.write_csv(print);
}

}  // namespace

Command forecast_command() {
  return {
      .name = "forecast",
      .summary = "Forecast each series hours or days ahead, as CSV",
      .example = "foreload forecast disk.csv --step 1h --horizon 7d --capacity 500GiB",
      .options =
          with_forecast_options({{"--capacity", "VALUE", "Also say when each series rises to this"},
                                 ReportFile::option()}),
      .run = run_forecast,
  };
}

}  // namespace foreload
