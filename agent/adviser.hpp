#pragma once

#include "agent/series_table.hpp"
#include "config/config.hpp"
#include "core/runtime/log.hpp"
#include "trackers/dispatch/policy.hpp"

namespace foreload {

/// Feeds the policy with the signals that the config has chosen.
class Adviser {
 public:
  Adviser(Instant start, std::optional<int> last_weight, Log log)
      : policy_({}, start, last_weight), log_(std::move(log)) {}

  void configure(const Config& config);

  using Tables = std::span<const SeriesTable* const>;

  /// To be called after every frame, so that the advice does not depend on who asks for it.
  void update(Tables tables, Instant now);

  [[nodiscard]] const Advice& advice() const { return policy_.advice(); }

 private:
  /// False if the chosen signal is absent or has fallen silent. One with no known capacity is
  /// passed over.
  bool gather(const std::string& id, Tables tables, Instant now);

  std::vector<std::string> chosen_;
  Policy policy_;
  std::vector<LoadSource> resources_;
  Log log_;
  bool stale_logged_ = false;
};

}  // namespace foreload
