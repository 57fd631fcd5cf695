#pragma once

// What passes from the model thread to the two that keep and forecast the long history.

#include "exporters/outlook.hpp"
#include "runtime/mailbox.hpp"
#include "runtime/triple_buffer.hpp"
#include "runtime/wakeup.hpp"
#include "signals/signal.hpp"

namespace foreload {

/// One series' identity, and the way back for its long forecasts.
struct Subject {
  explicit Subject(SignalRef of) : signal(std::move(of)) {}

  const SignalRef signal;
  TripleBuffer<std::shared_ptr<const Outlook>> outlook;
  std::atomic<bool> gone = false;  ///< its series has been freed
};

struct KeptSample {
  SignalRef signal;
  Sample sample;
  double keep_until = 0;
};

struct SlotMean {
  std::shared_ptr<Subject> subject;
  Slot slot = 0;
  double value = 0;  ///< NaN if the slot had no sample
  std::optional<double> capacity;
  /// No slot has ended yet. The value is a first sample, to start from if there is nothing else.
  bool provisional = false;
};

struct Mail {
  /// While a disk or a fit hangs, this much waits and the rest is dropped.
  static constexpr std::size_t limit = 1 << 20;

  Mailbox<KeptSample> samples_to_store{limit};
  Mailbox<SlotMean> means_to_store{limit};
  Wakeup for_store;

  Mailbox<SlotMean> means_to_fit{limit};
  Wakeup for_fit;
};

}  // namespace foreload
