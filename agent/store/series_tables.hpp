#pragma once

// What the history file holds of signals. Every function throws SQLite::Exception, and those that
// write are for use within a transaction.

#include <map>
#include <vector>

#include "agent/store/history_file.hpp"
#include "core/signals/signal.hpp"
#include "core/signals/slot.hpp"

namespace foreload {

/// A signal as the file knows it. The same name in another unit is another signal.
struct StoredSignal {
  std::string selector;
  std::string unit;  ///< empty for one that was imported, until the agent has seen it

  static StoredSignal of(const Signal& signal) {
    return {signal.selector(), std::string(name_of(signal.unit))};
  }

  friend auto operator<=>(const StoredSignal&, const StoredSignal&) = default;
};

using RecentSamples = std::map<StoredSignal, std::vector<Sample>>;

/// What a signal has measured since some time. A hash stands for it, as a URL can hold a secret.
struct StoredSource {
  std::int64_t hash = 0;
  double since = 0;
};

/// A long forecast, kept until its time has come and for as long as its score counts.
struct StoredForecast {
  std::string predictor;
  Slot horizon = 0;
  Slot slot = 0;  ///< that it is for
  double value = 0;
  double lower = 0;
  double upper = 0;
  double held = 0;  ///< the newest mean when it was issued
};

class SeriesWriter {
 public:
  explicit SeriesWriter(Database& database) : database_(database) {}

  void add_samples(const Signal& signal, std::span<const Sample> samples, double keep_until);

  // A slot keeps its first value, so a step back of the wall clock overwrites nothing.
  void add_mean(const Signal& signal, Slot slot, double value);
  void add_high(const Signal& signal, Slot slot, double value);

  /// Likewise. Returns how many were new.
  std::size_t import_means(const StoredSignal& signal, std::span<const Sample> means);

  /// Removes every signal's means and highs in the span, and the forecasts that were made in it.
  void remove_slots(SlotSpan span);

  void set_weight(Sample weight);
  void set_source(const Signal& signal, StoredSource source);
  void add_forecast(const Signal& signal, const StoredForecast& forecast);

 private:
  /// Prepared when it is first needed.
  Statement& statement(const char* sql);
  std::int64_t id_of(const Signal& signal);

  Database& database_;
  std::map<std::string_view, Statement> statements_;
};

/// In the order in which they were taken.
RecentSamples read_samples(Database& database);

std::optional<Sample> read_weight(Database& database);
std::map<StoredSignal, StoredSource> read_sources(Database& database);

std::vector<StoredSignal> read_signals(Database& database);

// Each is oldest first.
std::vector<Sample> read_means(Database& database, const StoredSignal& signal);
std::vector<Sample> read_highs(Database& database, const StoredSignal& signal);
std::vector<StoredForecast> read_forecasts(Database& database, const StoredSignal& signal);

}  // namespace foreload
