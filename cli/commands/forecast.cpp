#include "cli/commands/forecast_options.hpp"
#include "cli/commands/report_file.hpp"
#include "cli/forecast/time_to_limit.hpp"

namespace foreload {
namespace {

/// Logs when each series reaches the limit, and returns the same for the report.
std::vector<GridForecast::LimitNote> report_limit(const GridForecast& forecast,
                                                  std::span<const Trace> traces,
                                                  const WrittenLimit& written,
                                                  std::optional<SignalKind> kind) {
  const Grid& grid = forecast.grid();
  const Log log = standard_error_log();
  std::vector<GridForecast::LimitNote> notes;
  for (const Trace& trace : traces) {
    if (notes.size() == grid.names.size() || trace.name() != grid.names[notes.size()]) continue;
    try {
      const Limit limit = written.for_series(trace, log);
      const PlanRow row = plan_row(trace, grid, limit, forecast.options(), kind);
      notes.push_back(
          {in_words(row, written.text, forecast.options().horizon, *grid.zone), limit.value});
      log(Severity::info, fmt::format("{} {}", quote(row.series), notes.back().words));
    } catch (const WrongUnit& error) {
      notes.push_back({fmt::format("cannot be compared with {}: {}", written.text, error.what())});
      log(Severity::warning, fmt::format("{} {}", quote(trace.name()), notes.back().words));
    }
  }
  return notes;
}

void report_peaks(const GridForecast& forecast) {
  constexpr std::size_t max_told = 10;
  const std::vector<std::string>& names = forecast.grid().names;
  const Log log = standard_error_log();
  for (std::size_t i = 0; i < std::min(names.size(), max_told); ++i)
    log(Severity::info, fmt::format("{} {}", quote(names[i]), forecast.peak_in_words(i)));
  if (names.size() > max_told)
    log(Severity::info, "`foreload size` gives the peak of every series");
}

void run_forecast(const Arguments& arguments) {
  const ReportFile report(arguments);
  const auto limit = limit_of(arguments);
  const auto kind = arguments.parse("--kind", parse_kind);
  std::vector<Trace> traces;
  const GridForecast forecast = forecast_of(arguments, limit ? &traces : nullptr);
  report_peaks(forecast);
  const auto notes =
      limit ? report_limit(forecast, traces, *limit, kind) : std::vector<GridForecast::LimitNote>();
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
           kind_option(),
           ReportFile::option()}),
      .run = run_forecast,
  };
}

}  // namespace foreload
