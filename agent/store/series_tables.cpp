#include "agent/store/series_tables.hpp"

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
  Statement rows =
      database.prepare(fmt::format("SELECT start, value FROM signals JOIN {} ON id = signal "
                                   "WHERE selector = ? AND unit = ? ORDER BY start",
                                   table));
  for (rows.with(signal.selector, signal.unit); rows.next();) {
    if (const Sample slot{rows.real(0), rows.real(1)}; is_plausible(slot)) found.push_back(slot);
  }
  return found;
}

/// An older file that can only be read lacks the later ones.
bool has_table(Database& database, std::string_view table) {
  return database.prepare("SELECT 1 FROM sqlite_master WHERE name = ?").with(table).next();
}

}  // namespace

// FNV-1a, which unlike std::hash is the same in every build.
std::int64_t StoredSource::hash_of(std::string_view source) {
  std::uint64_t hash = 0xCBF29CE484222325;
  for (const char byte : source) hash = (hash ^ static_cast<unsigned char>(byte)) * 0x100000001B3;
  return static_cast<std::int64_t>(hash);
}

void SeriesWriter::add_samples(const Signal& signal, std::span<const Sample> samples,
                               double keep_until) {
  std::vector<std::byte> points(samples.size_bytes());
  std::ranges::copy(std::as_bytes(samples), points.begin());
  reorder(points);
  statement("INSERT INTO samples VALUES (?, ?, ?)").run(id_of(signal), keep_until, points);
}

void SeriesWriter::set_mean(const Signal& signal, Slot slot, double value) {
  statement("REPLACE INTO means VALUES (?, ?, ?)").run(id_of(signal), slot * slot_seconds, value);
}

void SeriesWriter::set_high(const Signal& signal, Slot slot, double value) {
  statement("REPLACE INTO highs VALUES (?, ?, ?)").run(id_of(signal), slot * slot_seconds, value);
}

void SeriesWriter::set_source(const Signal& signal, StoredSource source) {
  const auto [selector, unit] = StoredSignal::of(signal);
  statement("REPLACE INTO sources VALUES (?, ?, ?, ?)")
      .run(selector, unit, source.hash, source.since);
}

void SeriesWriter::add_forecast(const Signal& signal, const StoredForecast& forecast) {
  statement("REPLACE INTO forecasts VALUES (?, ?, ?, ?, ?, ?, ?, ?)")
      .run(id_of(signal), forecast.slot * slot_seconds, forecast.predictor,
           forecast.horizon * slot_seconds, forecast.value, forecast.lower, forecast.upper,
           forecast.held);
}

Statement& SeriesWriter::statement(std::string_view sql) {
  const auto found = statements_.find(sql);
  return (found != statements_.end() ? found
                                     : statements_.emplace(sql, database_.prepare(sql)).first)
      ->second;
}

std::int64_t SeriesWriter::id_of(const Signal& signal) {
  const auto [selector, unit] = StoredSignal::of(signal);
  Statement& find = statement("SELECT id FROM signals WHERE selector = ? AND unit = ?");
  if (!find.with(selector, unit).next()) {
    statement("INSERT INTO signals (selector, unit) VALUES (?, ?)").run(selector, unit);
    find.with(selector, unit).next();
  }
  return find.integer(0);
}

RecentSamples read_samples(Database& database) {
  RecentSamples recent;
  Statement rows = database.prepare(
      "SELECT selector, unit, points FROM samples CROSS JOIN signals ON id = signal "
      "ORDER BY samples.rowid");
  while (rows.next()) {
    std::vector<Sample> points(rows.bytes(2).size() / sizeof(Sample));
    const auto bytes = std::as_writable_bytes(std::span(points));
    std::ranges::copy(std::as_bytes(std::span(rows.bytes(2))).first(bytes.size()), bytes.begin());
    reorder(bytes);
    auto& samples = recent[{std::string(rows.bytes(0)), std::string(rows.bytes(1))}];
    std::ranges::copy_if(points, std::back_inserter(samples), is_plausible);
  }
  return recent;
}

std::map<StoredSignal, StoredSource> read_sources(Database& database) {
  std::map<StoredSignal, StoredSource> sources;
  if (!has_table(database, "sources")) return sources;
  for (Statement rows = database.prepare("SELECT selector, unit, hash, since FROM sources");
       rows.next();)
    sources[{std::string(rows.bytes(0)), std::string(rows.bytes(1))}] = {rows.integer(2),
                                                                         rows.real(3)};
  return sources;
}

std::vector<StoredSignal> read_signals(Database& database) {
  std::vector<StoredSignal> signals;
  Statement rows = database.prepare("SELECT selector, unit FROM signals ORDER BY selector, unit");
  while (rows.next()) signals.push_back({std::string(rows.bytes(0)), std::string(rows.bytes(1))});
  return signals;
}

std::vector<Sample> read_means(Database& database, const StoredSignal& signal) {
  return read_slots(database, "means", signal);
}

std::vector<Sample> read_highs(Database& database, const StoredSignal& signal) {
  if (!has_table(database, "highs")) return {};
  return read_slots(database, "highs", signal);
}

std::vector<StoredForecast> read_forecasts(Database& database, const StoredSignal& signal) {
  std::vector<StoredForecast> forecasts;
  Statement rows = database.prepare(
      "SELECT predictor, horizon, start, value, lower, upper, held "
      "FROM signals JOIN forecasts ON id = signal WHERE selector = ? AND unit = ? ORDER BY start");
  for (rows.with(signal.selector, signal.unit); rows.next();) {
    if (!is_plausible({0, rows.real(3)}) || !is_plausible({0, rows.real(6)})) continue;
    forecasts.push_back({std::string(rows.bytes(0)), rows.integer(1) / slot_seconds,
                         rows.integer(2) / slot_seconds, rows.real(3), rows.real(4), rows.real(5),
                         rows.real(6)});
  }
  return forecasts;
}

}  // namespace foreload
