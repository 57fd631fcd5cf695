#pragma once

#include "agent/history/mail.hpp"
#include "store/archive.hpp"
#include "store/retention.hpp"

namespace foreload {

/// The store thread's work for signals: writes what has been sent, and prunes.
class Scribe {
 public:
  Scribe(Mail& mail, Archive& archive, Clocks clocks, Log log);

  void configure(Retention retention) { retention_ = retention; }

  void work();

 private:
  void write(std::span<KeptSample> samples);
  void prune_if_due();

  Mail& mail_;
  Archive& archive_;
  Clocks clocks_;
  Log log_;
  Retention retention_;
  std::vector<SlotMean> unwritten_;  ///< means wait here while the disk is full
  std::optional<Instant> pruned_at_;
  bool size_logged_ = false;
};

}  // namespace foreload
