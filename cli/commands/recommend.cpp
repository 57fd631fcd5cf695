#include "cli/commands/forecast_options.hpp"
#include "core/signals/descriptor.hpp"
#include "core/text/hours.hpp"

namespace foreload {
namespace {

/// Cells such as `93 Mbit/s` or `250 ms` say it best. Without those, the names may.
bool seems_better_high(const Grid& grid, std::string_view query) {
  const auto is_written_in = [&](Dimension wanted) {
    return std::ranges::find(grid.dimensions, wanted) != grid.dimensions.end();
  };
  const auto is_higher_better = [](std::string_view name) {
    return descriptor_of({std::string(name)}).higher_is_better;
  };
  if (is_written_in(Dimension::time)) return false;
  return is_written_in(Dimension::bits) || is_written_in(Dimension::bytes) ||
         std::ranges::all_of(grid.names, is_higher_better) || is_higher_better(query);
}

void run_recommend(const Arguments& arguments) {
  const Hours hours = arguments.parse("--hours", Hours::parse).value_or(Hours{});
  auto prefers_high = arguments.parse("--prefer", one_of<bool>({"low", "high"}));
  const Zone zone(arguments.text("--timezone"));
  const GridForecast forecast = forecast_of(arguments);
  const Log log = standard_error_log();
  if (!prefers_high) {
    prefers_high = seems_better_high(forecast.grid(), arguments.text("--query").value_or(""));
    log(Severity::info, fmt::format("taking {} to be better (change that with --prefer)",
                                    *prefers_high ? "higher" : "lower"));
  }
  const auto covers = [&](double time) { return hours.hold(zone.time_of_day(time)); };
  const std::vector<Rank> ranks =
      rank(forecast.providers(log), {forecast.grid().step, covers, *prefers_high});
  write_csv(ranks, print);
  log(Severity::info, recommendation(ranks));
}

}  // namespace

Command recommend_command() {
  return {
      .name = "recommend",
      .summary = "Rank providers, one to a series, for the days and hours that you will use them",
      .example = "foreload recommend latency.csv --horizon 7d --hours 09:00-17:00",
      .options = with_forecast_options({
          {"--hours", "FROM-TO", "The hours of use, in TZ or --timezone (default: all)"},
          {"--prefer", "SIDE",
           "low, as for latency, or high, as for throughput (default: by unit or name)"},
      }),
      .run = run_recommend,
  };
}

}  // namespace foreload
