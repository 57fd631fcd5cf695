#include "cli/commands/forecast_options.hpp"
#include "cli/commands/report_file.hpp"
#include "cli/plan/time_to_limit.hpp"

namespace foreload {
namespace {

/// Logs when each series reaches the limit. Returns the same for the report, whose dates are in
/// UTC.
std::vector<std::string> report_limit(const GridForecast& forecast, std::span<const Trace> traces,
                                      const WrittenLimit& limit) {
  const Grid& grid = forecast.grid();
  const Log log = standard_error_log();
  const Zone utc("UTC");
  std::vector<std::string> notes;
  for (const Trace& trace : traces) {
    if (notes.size() == grid.names.size() || trace.name() != grid.names[notes.size()]) continue;
    try {
      const PlanRow row = plan_row(trace, grid, limit.for_series(trace, log), forecast.options());
      const Horizon& horizon = forecast.options().horizon;
      log(Severity::info,
          fmt::format("{} {}", quote(row.series), in_words(row, limit.text, horizon, *grid.zone)));
      notes.push_back(in_words(row, limit.text, horizon, utc));
    } catch (const WrongUnit& error) {
      notes.push_back(fmt::format("cannot be compared with {}: {}", limit.text, error.what()));
      log(Severity::warning, fmt::format("{} {}", quote(trace.name()), notes.back()));
    }
  }
  return notes;
}

void run_forecast(const Arguments& arguments) {
  const ReportFile report(arguments);
  const auto limit = limit_of(arguments);
  std::vector<Trace> traces;
  const GridForecast forecast = forecast_of(arguments, limit ? &traces : nullptr);
  const auto notes = limit ? report_limit(forecast, traces, *limit) : std::vector<std::string>();
  report.write([&] { return forecast.html(notes); });
  // The CSV comes last, since a pipe into `head` ends the program.
  forecast.write_csv(print);
}

}  // namespace

Command forecast_command() {
  return {
      .name = "forecast",
      .summary = "Forecast each series hours or days ahead, as CSV",
      .example = "foreload forecast disk.csv --step 1h --horizon 7d --capacity 500GiB",
      .options = with_forecast_options(
          {{"--capacity", "VALUE", "Also say when each series rises to this"},
           {"--floor", "VALUE", "Or when it falls to this, as free space does"},
           ReportFile::option()}),
      .run = run_forecast,
  };
}

}  // namespace foreload
