#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "core/runtime/clock.hpp"
#include "core/signals/signal.hpp"
#include "core/text/duration.hpp"

namespace foreload {

enum class LoadState : std::uint8_t { warming, ok, busy, overloaded, stale };

std::string_view name_of(LoadState state);

struct PolicySettings {
  int neutral_weight = 50;
  double busy = 0.7;  ///< the loads at which each state begins
  double overloaded = 0.95;
  double shed_from = 0.85;  ///< the forecast load at which shedding begins
  double most_shed = 0.6;   ///< the share shed at full load; a node is never shut

  friend bool operator==(const PolicySettings&, const PolicySettings&) = default;
};

/// One of the signals that make up the load, as a share of its capacity.
struct LoadSource {
  SignalRef signal;
  double trend = 0;
  double forecast = 0;
  bool forecast_beats_trend = false;  ///< lately, on this node
  double level = 0;                   ///< as `LoadLevel` gives it
  double sample = 0;                  ///< the newest
  double saturation = 0;              ///< as `LoadLevel` gives it, if work queues for the resource
  /// False for a disk's busy time, which reaches 1 long before a parallel device is full.
  bool can_overload = true;
};

/// What the agent tells dispatchers.
struct Advice {
  LoadState state = LoadState::warming;
  int weight = 0;   ///< from 1 to 100
  double shed = 0;  ///< the share of requests to turn away
  /// The share that may be turned away to keep a higher priority out of a queue.
  double shed_for_priority = 0;
  std::optional<double> load{};
  std::optional<double> forecast{};
  SignalRef bottleneck{};
  bool is_guess = false;  ///< the weight has neither a sample nor an earlier weight behind it

  /// For when the load is not known: an ordinary share of requests, and none turned away.
  static Advice neutral(LoadState state, int weight) { return {.state = state, .weight = weight}; }
};

/// Turns the resources' trends and forecasts into advice. It does no I/O and reads no clock.
///
/// The state follows the load, which is the highest trend. The shedding follows the forecast, but
/// only while that beats holding still on this very node. The weight follows the highest level:
/// a forecast knows nothing of the requests that the weight is about to move, and does not help.
class Policy {
 public:
  /// Samples older than this, beyond one interval, are no ground for advice.
  static constexpr Seconds stale_after{4};

  /// `last_weight` is the one that balancers heard just before this start, if that is known.
  Policy(PolicySettings settings, Instant start, std::optional<int> last_weight = {});

  /// Takes effect at the next update, with no new warm-up.
  void configure(PolicySettings settings) { settings_ = settings; }

  /// `resources` is empty if any of them lacks a recent sample.
  const Advice& update(std::span<const LoadSource> resources, Instant now);

  [[nodiscard]] const Advice& advice() const { return advice_; }

 private:
  [[nodiscard]] LoadState state_at(double load) const;

  PolicySettings settings_;
  Instant updated_at_;
  Instant start_;
  std::optional<Instant> known_since_;
  std::optional<double> weight_;  ///< before rounding
  bool resumed_;                  ///< from a last weight
  Advice advice_;
};

}  // namespace foreload
