#pragma once

#include "agent/history/mail.hpp"
#include "store/archive.hpp"
#include "store/series_tables.hpp"

namespace foreload {

/// The model thread's end of the history. It never waits.
class Recorder {
 public:
  /// How many of each signal's samples are kept for a warm restart.
  static constexpr int recent_steps = 900;

  /// Reads the recent samples, before any thread runs.
  Recorder(Mail& mail, Archive& archive);

  /// A signal's samples from before the restart, oldest first; none if it is asked again.
  std::vector<Sample> take_recent(const Signal& signal);

  /// How many of those are worth replaying, so that a restart with many signals is still quick.
  [[nodiscard]] std::size_t steps_to_replay() const { return steps_to_replay_; }

  void add(const SignalRef& signal, Sample sample, Duration interval);
  void add(const SlotMean& mean);

  /// Sends means to the fits at once, and all to the store in batches.
  void send(Instant now);
  void send_all();

  /// Whether a backfill should wait for the fits.
  [[nodiscard]] bool is_behind() const { return mail_.means_to_fit.pending() > Mail::limit / 8; }

  [[nodiscard]] const Archive& archive() const { return archive_; }

 private:
  Mail& mail_;
  const Archive& archive_;
  RecentSamples recent_;
  std::size_t steps_to_replay_ = 0;
  std::optional<Instant> started_at_;
  Instant sent_at_;
};

}  // namespace foreload
