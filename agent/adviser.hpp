#pragma once

#include "config/config.hpp"
#include "dispatch/policy.hpp"
#include "runtime/log.hpp"
#include "snapshot/snapshot.hpp"

namespace foreload {

/// Feeds the policy with the signals that the config has chosen.
class Adviser {
 public:
  Adviser(Instant start, Log log) : policy_({}, start), log_(std::move(log)) {}

  void configure(const Config& config);

  /// Fills in the snapshot's advice from its signals.
  void advise(Snapshot& snapshot);

 private:
  /// Returns the id of a chosen signal that is absent or has fallen silent, if there is one.
  const std::string* gather(const Snapshot& snapshot);

  /// False if it has fallen silent. One with no known capacity is passed over.
  bool add(const SignalState& state, Instant now);

  std::vector<std::string> chosen_;
  int neutral_weight_ = 0;
  Policy policy_;
  std::vector<Resource> resources_;
  Log log_;
  bool stale_logged_ = false;
};

}  // namespace foreload
