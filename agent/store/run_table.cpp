#include "agent/store/run_table.hpp"

#include <cmath>

#include "core/text/encoding.hpp"

namespace foreload {
namespace {

/// If it throws, later commits also wait for the disk until the file is next opened, which is safe.
void durably(Database& database, auto work) {
  database.exec("PRAGMA synchronous = FULL");
  in_transaction(database, work);
  database.exec("PRAGMA synchronous = NORMAL");
  checkpoint(database);
}

void replace_run(Database& database, const std::string& job, const RunRecord& run) {
  run_sql(database, "REPLACE INTO runs VALUES (?, ?, ?, ?, ?, ?)", job, run.number, run.id,
          run.start, run.seconds.value_or(NAN), run.failed ? 1 : 0);
}

}  // namespace

std::map<std::string, std::vector<RunRecord>> read_runs(Database& database) {
  std::map<std::string, std::vector<RunRecord>> jobs;
  Statement rows(database,
                 "SELECT job, number, id, start, seconds, failed FROM runs "
                 "WHERE start BETWEEN 0 AND 1e12 AND coalesce(seconds, 0) BETWEEN 0 AND 1e12 "
                 "ORDER BY job, number");
  while (rows.executeStep()) {
    const auto seconds = rows.getColumn(4);
    jobs[printable(rows.getColumn(0).getString())].push_back(
        {rows.getColumn(1), rows.getColumn(2), rows.getColumn(3),
         seconds.isNull() ? std::nullopt : std::optional(seconds.getDouble()),
         rows.getColumn(5).getInt() != 0});
  }
  return jobs;
}

void write_run(Database& database, const std::string& job, const RunRecord& run,
               std::span<const std::int64_t> dropped) {
  durably(database, [&] {
    replace_run(database, job, run);
    for (const std::int64_t number : dropped)
      run_sql(database, "DELETE FROM runs WHERE job = ? AND number = ?", job, number);
  });
}

void write_runs(Database& database, const std::string& job, std::span<const RunRecord> runs) {
  durably(database, [&] {
    for (const RunRecord& run : runs) replace_run(database, job, run);
  });
}

void remove_job(Database& database, const std::string& job) {
  durably(database, [&] { run_sql(database, "DELETE FROM runs WHERE job = ?", job); });
}

}  // namespace foreload
