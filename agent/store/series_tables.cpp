#include "agent/store/series_tables.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <bit>

namespace foreload {
namespace {

constexpr std::int64_t slot_seconds = slot_length.count();

/// Between this machine's order of bytes and the file's, either way.
void reorder(std::span<std::byte> doubles) {
  if constexpr (std::endian::native == std::endian::little) return;
  for (; !doubles.empty(); doubles = doubles.subspan(sizeof(double)))
    std::ranges::reverse(doubles.first(sizeof(double)));
}

/// SQLite checks its own structure, but not the bytes of a value.
bool is_plausible(Sample sample) {
  return std::abs(sample.time) < 1e12 && std::abs(sample.value) <= max_magnitude;
}

std::vector<Sample> read_slots(Database& database, std::string_view table,
                               const StoredSignal& signal) {
  std::vector<Sample> found;
  Statement rows(database, fmt::format("SELECT start, value FROM signals JOIN {} ON id = signal "
                                       "WHERE selector = ? AND unit IN (?, '') ORDER BY start",
                                       table));
  for (with(rows, signal.selector, signal.unit); rows.executeStep();) {
    if (const auto slot = rows.getColumns<Sample, 2>(); is_plausible(slot)) found.push_back(slot);
  }
  return found;
}

}  // namespace

void SeriesWriter::add_samples(const Signal& signal, std::span<const Sample> samples,
                               double keep_until) {
  std::vector<std::byte> points(samples.size_bytes());
  std::ranges::copy(std::as_bytes(samples), points.begin());
  reorder(points);
  Statement& insert =
      with(statement("INSERT INTO samples VALUES (?, ?, ?)"), id_of(signal), keep_until);
  insert.bind(3, points.data(), static_cast<int>(points.size()));
  insert.exec();
}

void SeriesWriter::add_mean(const Signal& signal, Slot slot, double value) {
  with(statement("INSERT OR IGNORE INTO means VALUES (?, ?, ?)"), id_of(signal),
       slot * slot_seconds, value)
      .exec();
}

std::size_t SeriesWriter::import_means(const StoredSignal& signal, std::span<const Sample> means) {
  Statement& find =
      statement("SELECT id FROM signals WHERE selector = ?1 AND ?2 IN (unit, '') ORDER BY id DESC");
  if (!with(find, signal.selector, signal.unit).executeStep()) {
    run_sql(database_, "INSERT INTO signals (selector, unit) VALUES (?, ?)", signal.selector,
            signal.unit);
    with(find, signal.selector, signal.unit).executeStep();
  }
  const std::int64_t id = find.getColumn(0);
  find.reset();
  std::size_t added = 0;
  Statement& insert = statement("INSERT OR IGNORE INTO means VALUES (?, ?, ?)");
  for (const auto& [time, value] : means)
    added += static_cast<std::size_t>(with(insert, id, slot_at(time) * slot_seconds, value).exec());
  return added;
}

void SeriesWriter::add_high(const Signal& signal, Slot slot, double value) {
  with(statement("INSERT OR IGNORE INTO highs VALUES (?, ?, ?)"), id_of(signal),
       slot * slot_seconds, value)
      .exec();
}

void SeriesWriter::set_source(const Signal& signal, StoredSource source) {
  const auto [selector, unit] = StoredSignal::of(signal);
  run_sql(database_, "REPLACE INTO sources VALUES (?, ?, ?, ?)", selector, unit, source.hash,
          source.since);
}

void SeriesWriter::add_forecast(const Signal& signal, const StoredForecast& forecast) {
  with(statement("REPLACE INTO forecasts VALUES (?, ?, ?, ?, ?, ?, ?, ?)"), id_of(signal),
       forecast.slot * slot_seconds, forecast.predictor, forecast.horizon * slot_seconds,
       forecast.value, forecast.lower, forecast.upper, forecast.held)
      .exec();
}

void SeriesWriter::set_weight(Sample weight) {
  run_sql(database_, "REPLACE INTO weight (rowid, time, value) VALUES (1, ?, ?)", weight.time,
          weight.value);
}

void SeriesWriter::remove_slots(SlotSpan span) {
  for (const auto* const table : {"means", "highs", "forecasts"}) {
    const auto* const made_at =
        table == std::string_view("forecasts") ? "start - horizon" : "start";
    run_sql(database_,
            fmt::format("DELETE FROM {} WHERE signal IN (SELECT id FROM signals) AND start >= ?1 "
                        "AND {} BETWEEN ?1 AND ?2",
                        table, made_at),
            span.first * slot_seconds, span.last * slot_seconds);
  }
}

Statement& SeriesWriter::statement(const char* sql) {
  return statements_.try_emplace(sql, database_, sql).first->second;
}

std::int64_t SeriesWriter::id_of(const Signal& signal) {
  const auto [selector, unit] = StoredSignal::of(signal);
  Statement& find = statement("SELECT id FROM signals WHERE selector = ? AND unit = ?");
  if (with(find, selector, unit).executeStep()) return find.getColumn(0);
  run_sql(database_, "UPDATE signals SET unit = ? WHERE selector = ? AND unit = ''", unit,
          selector);
  if (with(find, selector, unit).executeStep()) return find.getColumn(0);
  run_sql(database_, "INSERT INTO signals (selector, unit) VALUES (?, ?)", selector, unit);
  return database_.getLastInsertRowid();
}

RecentSamples read_samples(Database& database) {
  RecentSamples recent;
  Statement rows(database,
                 "SELECT selector, unit, points FROM samples CROSS JOIN signals ON id = signal "
                 "ORDER BY samples.rowid");
  while (rows.executeStep()) {
    const std::string blob = rows.getColumn(2);
    std::vector<Sample> points(blob.size() / sizeof(Sample));
    const auto bytes = std::as_writable_bytes(std::span(points));
    std::ranges::copy(std::as_bytes(std::span(blob)).first(bytes.size()), bytes.begin());
    reorder(bytes);
    std::ranges::copy_if(points, std::back_inserter(recent[rows.getColumns<StoredSignal, 2>()]),
                         is_plausible);
  }
  return recent;
}

// An older file that can only be read lacks the tables `weight`, `sources` and `highs`.
std::optional<Sample> read_weight(Database& database) {
  if (!database.tableExists("weight")) return std::nullopt;
  Statement row(database, "SELECT time, value FROM weight WHERE value BETWEEN 1 AND 100");
  return row.executeStep() ? std::optional(row.getColumns<Sample, 2>()) : std::nullopt;
}

std::map<StoredSignal, StoredSource> read_sources(Database& database) {
  std::map<StoredSignal, StoredSource> sources;
  if (!database.tableExists("sources")) return sources;
  for (Statement rows(database, "SELECT selector, unit, hash, since FROM sources");
       rows.executeStep();)
    sources[rows.getColumns<StoredSignal, 2>()] = {rows.getColumn(2), rows.getColumn(3)};
  return sources;
}

std::vector<StoredSignal> read_signals(Database& database) {
  std::vector<StoredSignal> signals;
  Statement rows(database, "SELECT selector, unit FROM signals ORDER BY selector, unit");
  while (rows.executeStep()) signals.push_back(rows.getColumns<StoredSignal, 2>());
  return signals;
}

std::vector<Sample> read_means(Database& database, const StoredSignal& signal) {
  return read_slots(database, "means", signal);
}

std::vector<Sample> read_highs(Database& database, const StoredSignal& signal) {
  if (!database.tableExists("highs")) return {};
  return read_slots(database, "highs", signal);
}

std::vector<StoredForecast> read_forecasts(Database& database, const StoredSignal& signal) {
  std::vector<StoredForecast> forecasts;
  Statement rows(database,
                 "SELECT predictor, horizon / ?3, start / ?3, value, lower, upper, held "
                 "FROM signals JOIN forecasts ON id = signal WHERE selector = ?1 AND unit = ?2 "
                 "ORDER BY start");
  for (with(rows, signal.selector, signal.unit, slot_seconds); rows.executeStep();) {
    const auto forecast = rows.getColumns<StoredForecast, 7>();
    if (is_plausible({0, forecast.value}) && is_plausible({0, forecast.held}))
      forecasts.push_back(forecast);
  }
  return forecasts;
}

}  // namespace foreload
