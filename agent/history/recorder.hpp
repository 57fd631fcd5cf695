#pragma once

#include "agent/history/clock_watch.hpp"
#include "agent/history/queues.hpp"
#include "agent/store/series_tables.hpp"
#include "agent/store/store.hpp"
#include "exporters/snapshot/snapshot.hpp"

namespace foreload {

/// The model thread's end of the history. It never waits.
class Recorder {
 public:
  /// How many of each signal's samples are kept for a warm restart.
  static constexpr int stored_steps = 900;

  /// Reads those samples, before any thread runs.
  Recorder(HistoryQueues& queues, Store& store, Log log);

  /// For a series that starts at this Unix time.
  std::shared_ptr<SeriesHandle> make_handle(SignalRef signal, const SignalSpec& spec, double now);

  /// A signal's samples from before the restart, oldest first; none if it is asked again.
  std::vector<Sample> take_stored(const SeriesHandle& series, double now);

  /// How many of those are worth replaying, so that a restart with many signals is still quick.
  [[nodiscard]] std::size_t steps_to_replay() const { return steps_to_replay_; }

  void add(const SignalRef& signal, const SignalSpec& spec, Sample sample);
  void add(const ClosedStep& closed);

  /// Keeps the weight that balancers are told, for the next start.
  void note_weight(Sample weight) { queues_.weight_to_store.set(weight); }

  /// The last that was noted, before a restart too. Empty unless it is recent at this Unix time.
  [[nodiscard]] std::optional<int> last_weight(double now) const;

  /// Takes back what was dated by a wall clock that turns out to have been wrong.
  void note_clocks(Instant time, double unix_time);

  /// Sends steps to the fits at once, and all to the store in batches.
  void send(Instant now);
  void send_to_store();

  /// Whether a backfill should wait for the fits.
  [[nodiscard]] bool is_behind() const {
    return queues_.steps_to_fit.pending() > HistoryQueues::limit / 8;
  }

  [[nodiscard]] HistoryDrops drops() const;
  [[nodiscard]] const Store& store() const { return store_; }

 private:
  HistoryQueues& queues_;
  const Store& store_;
  Log log_;
  SeriesId last_id_ = 0;
  RecentSamples stored_;
  std::map<StoredSignal, StoredSource> sources_;
  std::size_t steps_to_replay_ = 0;
  std::optional<Instant> started_at_;
  Instant sent_at_;
  ClockWatch clock_watch_;
  std::optional<SlotSpan> misdated_;  ///< until its time really comes
  bool drops_logged_ = false;
};

}  // namespace foreload
