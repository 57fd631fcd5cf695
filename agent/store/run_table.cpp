#include "agent/store/run_table.hpp"

#include <cmath>

#include "core/text/encoding.hpp"

namespace foreload {
namespace {

/// If it throws, later commits also wait for the disk until the file is next opened, which is safe.
void durably(Database& database, auto work) {
  database.execute("PRAGMA synchronous = FULL");
  database.transaction(work);
  database.execute("PRAGMA synchronous = NORMAL");
}

}  // namespace

std::map<std::string, std::vector<RunRecord>> read_runs(Database& database) {
  std::map<std::string, std::vector<RunRecord>> jobs;
  Statement rows = database.prepare(
      "SELECT job, number, id, start, seconds, failed FROM runs "
      "WHERE start BETWEEN 0 AND 1e12 AND coalesce(seconds, 0) BETWEEN 0 AND 1e12 "
      "ORDER BY job, number");
  while (rows.next()) {
    const double seconds = rows.real(4);
    jobs[printable(rows.bytes(0))].push_back(
        {rows.integer(1), std::string(rows.bytes(2)), rows.real(3),
         std::isnan(seconds) ? std::nullopt : std::optional(seconds), rows.integer(5) != 0});
  }
  return jobs;
}

void write_run(Database& database, std::string_view job, const RunRecord& run,
               std::span<const std::int64_t> dropped) {
  durably(database, [&] {
    database.prepare("REPLACE INTO runs VALUES (?, ?, ?, ?, ?, ?)")
        .run(job, run.number, run.id, run.start, run.seconds.value_or(NAN),
             std::int64_t{run.failed ? 1 : 0});
    Statement drop = database.prepare("DELETE FROM runs WHERE job = ? AND number = ?");
    for (const std::int64_t number : dropped) drop.run(job, number);
  });
}

void remove_job(Database& database, std::string_view job) {
  durably(database, [&] { database.prepare("DELETE FROM runs WHERE job = ?").run(job); });
}

}  // namespace foreload
