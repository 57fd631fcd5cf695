#include "agent/store/cause_table.hpp"

namespace foreload {

void write_causes(Database& database, const Signal& signal, const CausesByTime& causes,
                  double now) {
  const std::string selector = signal.selector();
  run_sql(database, "DELETE FROM causes WHERE selector = ? OR time < ?", selector,
          now - causes_kept_for.count());
  Statement insert(database, "INSERT INTO causes VALUES (?, ?, ?, ?, ?, ?)");
  for (const auto& [time, found] : causes) {
    for (const Cause& cause : found)
      with(insert, selector, time, cause.cgroup, cause.resource, cause.usual, cause.value).exec();
  }
}

CausesByTime read_causes(Database& database, const Signal& signal) {
  CausesByTime causes;
  if (!database.tableExists("causes")) return causes;
  Statement rows(
      database,
      "SELECT cgroup, resource, usual, value, time FROM causes WHERE selector = ? ORDER BY rowid");
  for (with(rows, signal.selector()); rows.executeStep();)
    causes[rows.getColumn(4).getDouble()].push_back(rows.getColumns<Cause, 4>());
  return causes;
}

}  // namespace foreload
