#include "cli/history/export.hpp"

#include "agent/store/history_file.hpp"
#include "agent/store/run_table.hpp"
#include "agent/store/series_tables.hpp"
#include "core/runtime/descriptor.hpp"
#include "core/text/error.hpp"

namespace foreload {
namespace {

void export_series(Database& file, HistoryPart part, std::string_view match, CsvWriter& csv) {
  RecentSamples recent = part == HistoryPart::samples ? read_samples(file) : RecentSamples();
  for (const StoredSignal& signal : read_signals(file)) {
    if (signal.selector.find(match) == std::string::npos) continue;
    for (const auto& [time, value] :
         part == HistoryPart::samples ? recent[signal] : read_means(file, signal))
      csv.number(time).text(signal.selector).row({value});
  }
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

}  // namespace

void export_history(const std::filesystem::path& directory, HistoryPart part,
                    std::string_view match, const Output& output) {
  const std::filesystem::path path = directory / history_file_name;
  if (access(path.c_str(), R_OK) != 0)
    throw Error("cannot read {}: {}; give the agent's --state-dir", path.native(), system_reason());
  const bool runs = part == HistoryPart::runs;
  CsvWriter csv(runs ? "start,job,seconds,id,outcome" : "timestamp,series,value", output);
  try {
    Database file = open_to_read(path);
    file.exec("BEGIN");  // so that all of it is as of one moment
    runs ? export_runs(file, match, csv) : export_series(file, part, match, csv);
  } catch (const std::runtime_error& error) {
    throw Error("exporting {}: {}", path.native(), error.what());
  }
  csv.flush();
}

}  // namespace foreload
