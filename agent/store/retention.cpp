#include "agent/store/retention.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace foreload {
namespace {

constexpr double day = 86400;

/// A forecast is kept this long after its time, to rebuild its predictor's score from.
constexpr double scored_for = 14 * day;

/// Old rows go no faster than this in one call, so that a clock that has been set years ahead
/// costs hours of history before it is put right, and not all of it.
constexpr double max_expired_at_once = 1800;

// Naming the signals lets both statements follow the table's key.

/// NaN if the table is empty.
double oldest_in(Database& database, std::string_view table) {
  const auto oldest = database.execAndGet(
      fmt::format("SELECT min((SELECT min(start) FROM {} WHERE signal = id)) FROM signals", table));
  return oldest.isNull() ? NAN : oldest.getDouble();
}

void remove_before(Database& database, std::string_view table, double time) {
  run_sql(
      database,
      fmt::format("DELETE FROM {} WHERE signal IN (SELECT id FROM signals) AND start < ?", table),
      time);
}

void expire(Database& database, std::string_view table, double before) {
  const double oldest = oldest_in(database, table);
  if (oldest + max_expired_at_once <= before)
    remove_before(database, table, oldest + max_expired_at_once);
}

std::size_t bytes_in_use(Database& database) {
  const auto pragma = [&](const std::string& name) {
    return database.execAndGet("PRAGMA " + name).getInt64();
  };
  return static_cast<std::size_t>((pragma("page_count") - pragma("freelist_count")) *
                                  pragma("page_size"));
}

}  // namespace

bool prune(Database& database, Retention retention, double now) {
  const double kept_for = 7 * day * static_cast<double>(retention.weeks);
  in_transaction(database, [&] {
    // No sample is kept for a week, so any that claims to be was dated by a wrong clock.
    run_sql(database, "DELETE FROM samples WHERE keep_until NOT BETWEEN ? AND ?", now,
            now + 7 * day);
    expire(database, "means", now - kept_for);
    expire(database, "highs", now - kept_for);
    expire(database, "forecasts", now - std::min(kept_for, scored_for));
    database.exec(
        "DELETE FROM signals WHERE NOT EXISTS (SELECT 1 FROM means WHERE signal = id) "
        "AND NOT EXISTS (SELECT 1 FROM highs WHERE signal = id) "
        "AND NOT EXISTS (SELECT 1 FROM forecasts WHERE signal = id) "
        "AND id NOT IN (SELECT signal FROM samples)");
  });

  // Forecasts that have been scored matter less than any mean.
  bool whole = true;
  while (bytes_in_use(database) > retention.mebibytes << 20) {
    const bool scored = oldest_in(database, "forecasts") < now - max_expired_at_once;
    const std::string_view table = scored ? "forecasts" : "means";
    const double oldest = oldest_in(database, table);
    whole = whole && scored;
    if (!(oldest + day > oldest)) break;
    in_transaction(database, [&] {
      remove_before(database, table, scored ? std::min(oldest + day, now) : oldest + day);
      if (!scored) remove_before(database, "highs", oldest + day);
    });
  }
  return whole;
}

}  // namespace foreload
