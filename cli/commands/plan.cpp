#include "cli/commands/forecast_options.hpp"
#include "cli/commands/progress_line.hpp"
#include "cli/commands/report_file.hpp"
#include "cli/commands/resource_options.hpp"
#include "cli/plan/report.hpp"

namespace foreload {
namespace {

/// Unless it is given, the horizon is long enough for `--fail-within`.
ForecastOptions plan_options(const Arguments& arguments, std::optional<Duration> fail_within) {
  const Duration usual = std::chrono::days(30);
  ForecastOptions options =
      forecast_options(arguments, format_duration(std::max(usual, fail_within.value_or(usual))));
  if (fail_within > options.horizon.length(std::chrono::weeks(1)))
    throw UsageError("--fail-within is beyond --horizon; give a longer horizon, or none");
  return options;
}

Plan plan_of(ResourceSource& source, const ForecastOptions& options) {
  Planner planner(options);
  ProgressLine progress("Reading and forecasting");
  source.request.expect = [&](std::size_t count) { progress.expect(count); };
  source.request.take = [&](Resource resource) {
    planner.add(std::move(resource));
    progress.advance(1);
  };
  source.read_given();
  if (source.discovers())
    discover_resources(source.fleet_range(), source.matchers(), source.request);

  Plan plan = std::move(planner).finish();
  if (plan.entries.empty())
    throw source.nothing_found(
        "filesystem, memory or volume, nor any load, from node_exporter or the kubelet");
  plan.source = source.name();
  plan.left_out = source.left_out.sentences();
  return plan;
}

void fail_if_due(const Plan& plan, Duration within) {
  const auto is_due = [&](const Plan::Entry& entry) {
    return Seconds(entry.row.seconds_left()) <= within;
  };
  if (const auto count = std::ranges::count_if(plan.entries, is_due); count > 0) {
    throw CheckFailed("likely to run out within {}: {}{}", format_duration(within),
                      plan.entries.front().name.title,
                      count > 1 ? fmt::format(" and {} more", count - 1) : "");
  }
}

void run_plan(const Arguments& arguments) {
  const ReportFile report(arguments);
  const auto fail_within = arguments.parse("--fail-within", parse_duration);
  const ForecastOptions options = plan_options(arguments, fail_within);
  ResourceSource source(arguments, options.horizon, true);
  if (const auto share = arguments.parse("--limit", parse_share)) {
    if (arguments.has("--floor"))
      throw UsageError("--limit is a share of a capacity, and does not go with --floor");
    source.request.share = share;
  }

  const Plan plan = plan_of(source, options);
  const Zone& zone = *source.request.zone;
  report.write([&] { return plan_html(plan, zone); });
  if (const auto width = terminal_width(); width && !arguments.has("--json")) {
    print(plan_text(plan, zone, *width));
  } else {
    for (const std::string& sentence : plan.left_out) source.request.log(Severity::info, sentence);
    write_records(plan, zone, arguments.has("--json"), print);
  }
  if (fail_within) fail_if_due(plan, *fail_within);
}

}  // namespace

Command plan_command() {
  return {
      .name = "plan",
      .summary = "Rank disks, memory, CPUs, links or any series by when they run out",
      .example = "foreload plan --prometheus http://localhost:9090 --html plan.html",
      .options = with_resource_options(
          {{"--floor", "VALUE", "Each series runs out when it falls to this, as free space does"},
           {"--limit", "SHARE",
            "The share of each capacity that counts as full (default 100%; 90% for the loads that "
            "are found)"},
           {"--fail-within", "DURATION", "Exit with 3 if anything is likely to run out by then"},
           {"--step", "DURATION",
            "Follow each step's peak (default: the file's own step; 1h for a query)"},
           ReportFile::option()},
          "What to read; may be repeated (default: what node_exporter and the kubelet report)"),
      .run = run_plan,
  };
}

}  // namespace foreload
