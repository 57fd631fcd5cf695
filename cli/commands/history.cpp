#include "agent/store/run_table.hpp"
#include "agent/store/series_tables.hpp"
#include "cli/commands/command.hpp"
#include "cli/report/csv_writer.hpp"
#include "core/runtime/clock.hpp"
#include "core/runtime/descriptor.hpp"
#include "core/runtime/log.hpp"

namespace foreload {
namespace {

void export_series(Database& file, bool samples, std::string_view match, CsvWriter& csv) {
  RecentSamples recent = samples ? read_samples(file) : RecentSamples();
  const double soon = start_of(slot_at(unix_now()) + 1);
  std::size_t in_future = 0;
  for (const StoredSignal& signal : read_signals(file)) {
    if (signal.selector.find(match) == std::string::npos) continue;
    for (const auto& [time, value] : samples ? recent[signal] : read_means(file, signal)) {
      csv.number(time).text(signal.selector).row({value});
      in_future += time > soon ? 1U : 0U;
    }
  }
  if (in_future == 0) return;
  standard_error_log()(Severity::warning,
                       fmt::format("rows that are dated in the future: {}. The clock was ahead "
                                   "when they were stored, or is behind now",
                                   in_future));
}

// A failed run's time is left out, so that what reads this does not learn from it.
void export_runs(Database& file, std::string_view match, CsvWriter& csv) {
  for (const auto& [job, runs] : read_runs(file)) {
    if (job.find(match) == std::string::npos) continue;
    for (const RunRecord& run : runs) {
      const std::string failure =
          run.seconds ? fmt::format("failed after {}s", *run.seconds) : "failed";
      csv.number(run.start).text(job).number(run.failed ? std::nullopt : run.seconds).text(run.id);
      csv.text(run.failed ? failure : run.seconds ? "finished" : "running").row({});
    }
  }
}

void run_history(const Arguments& arguments) {
  const bool samples = arguments.has("--samples");
  const bool runs = arguments.has("--runs");
  if (samples && runs) throw UsageError("give --samples or --runs, not both");
  const std::string match = arguments.text("--match").value_or("");
  const auto path =
      std::filesystem::path(arguments.text("--state-dir").value_or("/var/lib/foreload")) /
      history_file_name;
  if (access(path.c_str(), R_OK) != 0)
    throw Error("cannot read {}: {}; give the agent's --state-dir", path.native(), system_reason());
  CsvWriter csv(runs ? "start,job,seconds,id,outcome" : "timestamp,series,value", print);
  try {
    Database file = open_to_read(path);
    file.exec("BEGIN");  // so that all of it is as of one moment
    runs ? export_runs(file, match, csv) : export_series(file, samples, match, csv);
  } catch (const std::runtime_error& error) {
    throw Error("exporting {}: {}", path.native(), error.what());
  }
  csv.flush();
}

}  // namespace

Command history_command() {
  return {
      .name = "history",
      .summary = "Print the agent's stored five-minute means as CSV",
      .example = "foreload history --match filesystem | foreload forecast - --horizon 7d",
      .options =
          {
              {"--state-dir", "DIR", "The agent's (default /var/lib/foreload)"},
              {"--match", "TEXT", "Only the series or jobs whose names hold this"},
              {"--samples", "", "The recent samples instead"},
              {"--runs", "", "The jobs' runs instead"},
          },
      .run = run_history,
  };
}

}  // namespace foreload
