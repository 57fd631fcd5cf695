#include "cli/durations/durations.hpp"

#include "cli/commands/report_file.hpp"
#include "cli/commands/shared_options.hpp"
#include "config/config.hpp"

namespace foreload {
namespace {

PatternSettings pattern_settings(const std::string& predictor) {
  Spec spec(predictor);
  return spec.name() == "pattern" ? PatternSettings::from(spec) : PatternSettings();
}

void forecast_durations(const Arguments& arguments) {
  const ReportFile file(arguments);
  const auto predictor =
      arguments.parse("--predictor", checked_duration_predictor).value_or("auto");
  const double level = level_of(arguments);
  ReadOptions reading = read_options(arguments);
  reading.runs = true;
  const Zone zone(reading.timezone);
  RunLog log;
  each_input(arguments, reading, false,
             [&](Input& input) { log = input.load_runs(arguments.text("--job")); });

  const std::vector<JobRuns> jobs = by_job(log, zone);
  Report report{"durations", fmt::format("{}: {}, {} bounds", log.file,
                                         counted(log.rows.size(), "run"), percent(level))};
  const bool patterns = arguments.has("--patterns");
  for (const JobRuns& job : jobs) {
    if (patterns) report.tables.push_back(pattern_table(job, pattern_settings(predictor)));
  }
  file.write([&] { return report.html(duration_charts(jobs, predictor, level)); });
  for (const ReportTable& table : report.tables)
    print((&table == &report.tables.front() ? "" : "\n") + table.text());
  if (!patterns) write_durations(log, zone, predictor, level, print);
}

}  // namespace

Command durations_command() {
  return {
      .name = "durations",
      .summary = "Forecast each run in a job's log from those before it, as CSV",
      .example = "foreload durations backups.csv --html report.html",
      .options = with_input_options(
          "A file of starts and durations or ends, or - for standard input",
          {
              {"--predictor", "SPEC", "auto, pattern, mean or last (default auto)"},
              level_option(),
              {"--patterns", "", "Print the patterns of the day instead"},
              ReportFile::option(),
              {"--job", "NAME", "Only this job, if the file has a column of them"},
              {"--column", "NAME", "The column of durations or ends, by name or number"},
              duration_unit_option(),
          }),
      .run = forecast_durations,
  };
}

}  // namespace foreload
