#pragma once

#include "config/config.hpp"
#include "dispatch/policy.hpp"
#include "exporters/snapshot.hpp"

namespace foreload {

/// Feeds the policy with the signals that the config has chosen.
class Adviser {
 public:
  Adviser(const Config& config, Instant start);

  /// Fills in the snapshot's advice from its signals.
  void advise(Snapshot& snapshot);

 private:
  /// False if the load cannot be known, because a chosen signal is absent or has fallen silent.
  bool gather(const Snapshot& snapshot);

  std::vector<std::string> chosen_;
  int neutral_weight_;
  Policy policy_;
  std::vector<Resource> resources_;
};

}  // namespace foreload
