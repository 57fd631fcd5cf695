#include <sys/ioctl.h>

#include "cli/commands/forecast_options.hpp"
#include "cli/commands/progress_line.hpp"
#include "cli/commands/remote_options.hpp"
#include "cli/commands/report_file.hpp"
#include "cli/plan/report.hpp"
#include "cli/plan/resources.hpp"
#include "exporters/json.hpp"

namespace foreload {
namespace {

/// From Prometheus, unless the user says otherwise.
constexpr Duration planned_range = std::chrono::weeks(4);
constexpr Duration planned_step = std::chrono::hours(1);
constexpr Duration planned_query_step = std::chrono::minutes(5);

/// Sets `options.step` if the source decides it.
std::vector<FiniteResource> resources_of(const Arguments& arguments, ReadOptions& options) {
  const auto limit = limit_of(arguments);
  const auto capacities = arguments.text("--capacity-query");
  auto query = remote_server(arguments, planned_range);
  if (query.has_value() == arguments.has("INPUT"))
    throw UsageError(
        "give --prometheus URL, or else a file with --capacity or --floor; see --help");
  if (capacities && (limit || !query || query->promql.empty()))
    throw UsageError("--capacity-query goes with --query, in place of --capacity or --floor");
  if (capacities && options.column)
    throw UsageError("with --capacity-query, narrow --query in place of giving --column");
  if (!query) {
    if (!limit) throw UsageError("say where it runs out, with --capacity 500GiB or --floor 0");
    return with_limit(Input(arguments.all("INPUT").front(), options).load(), *limit, options.log);
  }

  const auto step =
      std::chrono::round<Duration>(options.step.value_or(query->step.value_or(planned_step)));
  options.step = step;
  const ProgressLine progress("Reading from Prometheus");
  if (query->promql.empty()) {
    if (limit || options.column)
      throw UsageError("--capacity, --floor and --column need --query PROMQL");
    return discover_resources(*query, query->step.value_or(step), options.log);
  }
  query->step = query->step.value_or(std::min(step, planned_query_step));
  if (capacities) return with_capacity_query(*query, *query->step, *capacities, options.log);
  if (!limit)
    throw UsageError("say where it runs out, with --capacity, --floor or --capacity-query");
  return with_limit(Input(*query, options).load(), *limit, options.log);
}

Plan plan_of(const Arguments& arguments) {
  const ForecastOptions forecasting = forecast_options(arguments, "30d");
  ReadOptions options = read_options(arguments);
  const auto zone = std::make_shared<const Zone>(options.timezone);
  std::vector<FiniteResource> resources = resources_of(arguments, options);
  ProgressLine progress("Forecasting", resources.size());
  return Plan::of(std::move(resources), options.step, forecasting, zone,
                  [&] { progress.advance(1); });
}

void run_plan(const Arguments& arguments) {
  const ReportFile report(arguments);
  const Plan plan = plan_of(arguments);
  report.write([&] { return plan_html(plan); });
  winsize terminal{};
  if (arguments.has("--json")) {
    print(render_plan(plan.rows()));
  } else if (ioctl(STDOUT_FILENO, TIOCGWINSZ, &terminal) == 0) {
    print(plan_table(plan, terminal.ws_col > 0 ? terminal.ws_col : 120));
  } else {
    write_csv(plan, print);
  }
}

}  // namespace

Command plan_command() {
  std::vector<Option> options = with_input_options(
      "A file of times and values, or - for standard input; every series is used",
      {{"--capacity", "VALUE", "Each series runs out when it rises to this"},
       {"--floor", "VALUE", "Or when it falls to this, as free space does"},
       {"--capacity-query", "PROMQL",
        "Or at its own capacity: this query's series with its labels"},
       {"--horizon", "H", "How far ahead: a duration, or a number of steps (default 30d)"},
       {"--step", "DURATION",
        "Follow each step's peak (default: the file's own step; 1h for a query)"},
       {"--predictor", "SPEC", "Such as auto or sarima (default auto)"},
       level_option(),
       {"--json", "", "Print JSON (default: a table in a terminal, and CSV if piped)"},
       ReportFile::option()});
  const auto help_of = [&](std::string_view flag) -> std::string& {
    return std::ranges::find(options, flag, &Option::name)->help;
  };
  help_of("--query") = "What to read (default: node_exporter's and the kubelet's disks and memory)";
  help_of("--range") = "How far back (default 4w)";
  help_of("--query-step") = "Time between points (default 5m; without --query, --step)";
  return {
      .name = "plan",
      .summary = "Rank disks, memory or any series by when they run out",
      .example = "foreload plan --prometheus http://localhost:9090 --html plan.html",
      .options = std::move(options),
      .run = run_plan,
  };
}

}  // namespace foreload
