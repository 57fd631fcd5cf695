#pragma once

// What passes between the model thread and the two that store and forecast the long history.

#include "agent/history/long_history.hpp"
#include "agent/store/cause_table.hpp"
#include "agent/store/series_tables.hpp"
#include "core/runtime/batch_queue.hpp"
#include "core/runtime/synchronized.hpp"
#include "core/runtime/wakeup.hpp"
#include "exporters/snapshot/long_forecast.hpp"

namespace foreload {

/// The slot that a series is in, so far.
struct OpenSlot {
  Slot index = 0;
  double mean = NAN;
  double share = 0;  ///< that the samples so far will have in the slot's mean
};

/// The part of a series that other threads see. It lasts as long as the series, whatever becomes
/// of its models.
struct SeriesHandle {
  SeriesHandle(SeriesId number, SignalRef of, double measured_since = 0)
      : id(number), signal(std::move(of)), since(measured_since) {}

  const SeriesId id;
  const SignalRef signal;
  const double since;  ///< what is stored from before this time was measured of another source
  // Only the fit thread reads and writes these.
  LongHistory history;
  LongHistory highs;  ///< of the steps that have a peak

  Synchronized<OpenSlot> open_slot;                             ///< from the model thread
  Synchronized<std::shared_ptr<const AnomalyState>> anomalies;  ///< from the fit thread
  std::atomic<bool> gone = false;                               ///< its series has been freed
};

struct QueuedSample {
  SignalRef signal;
  Sample sample;
  double keep_until = 0;
};

struct QueuedSource {
  SignalRef signal;
  StoredSource source;
};

/// One slot of a series. It carries the spec, so the fit thread needs no config of its own.
struct ClosedStep {
  std::shared_ptr<SeriesHandle> series;
  SignalSpecRef spec;
  Step step;
  std::optional<double> limit;  ///< that it can run out at
  /// No slot has ended: the series or its spec is new. The mean is NaN, or a first sample to start
  /// from if there is nothing else.
  bool provisional = false;

  /// Whether its highest sample is worth keeping beside its mean.
  [[nodiscard]] bool has_peak() const {
    return spec->descriptor.kind == SignalKind::level && limit && step.high > step.mean;
  }
};

struct QueuedForecast {
  SignalRef signal;
  StoredForecast forecast;
};

struct QueuedCauses {
  SignalRef signal;
  CausesByTime causes;
};

/// What the fit thread has finished.
using LongForecasts = std::map<SeriesId, std::shared_ptr<const LongForecast>>;

struct HistoryQueues {
  /// While a disk or a fit hangs, this much waits and the rest is dropped and counted.
  static constexpr std::size_t limit = 1 << 20;

  BatchQueue<QueuedSource> sources_to_store{limit};
  BatchQueue<QueuedSample> samples_to_store{limit};
  BatchQueue<ClosedStep> steps_to_store{limit};
  BatchQueue<QueuedForecast> forecasts_to_store{limit};  ///< from the fit thread
  BatchQueue<QueuedCauses> causes_to_store{limit};       ///< likewise
  BatchQueue<SlotSpan> misdated_to_remove{limit};
  Synchronized<std::optional<Sample>> weight_to_store;
  Wakeup for_store;

  BatchQueue<ClosedStep> steps_to_fit{limit};
  Wakeup for_fit;
  Synchronized<std::shared_ptr<const LongForecasts>> long_forecasts{
      std::make_shared<LongForecasts>()};
};

}  // namespace foreload
