#pragma once

#include "agent/history/clock_watch.hpp"
#include "agent/history/queues.hpp"
#include "agent/store/retention.hpp"
#include "agent/store/store.hpp"
#include "core/runtime/synchronized.hpp"

namespace foreload {

/// The store thread's work for signals: writes what has been sent, and prunes.
class HistoryWriter {
 public:
  HistoryWriter(HistoryQueues& queues, Store& store, Clocks clocks, Log log);

  /// For any thread.
  void configure(Retention retention) { retention_.set(retention); }

  void work();

 private:
  bool write_series(const std::function<void(SeriesWriter&)>& work);
  void write(std::span<QueuedSample> samples);
  void prune_if_due();

  HistoryQueues& queues_;
  Store& store_;
  Clocks clocks_;
  Log log_;
  Synchronized<Retention> retention_;
  std::vector<ClosedStep> unwritten_;  ///< means wait here while the disk is full
  std::vector<QueuedSource> unwritten_sources_;
  std::vector<SlotSpan> misdated_;
  ClockWatch clock_watch_;
  Instant prune_at_;
  bool size_logged_ = false;
};

}  // namespace foreload
