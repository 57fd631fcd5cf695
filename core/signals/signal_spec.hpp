#pragma once

#include <memory>
#include <optional>
#include <string>

#include "core/signals/frame.hpp"
#include "core/signals/models.hpp"
#include "core/signals/slot.hpp"

namespace foreload {

/// Where a signal's past comes from after a restart.
enum class HistorySource : std::uint8_t { none, store, prometheus };

/// Everything that the config and the kind of a signal decide about it. It is resolved when the
/// signal first appears and at each reload, and no later stage looks at the config.
struct SignalSpec {
  /// What is measured, where the config says so: a cgroup's path, a URL, a query. When it changes,
  /// the signal starts afresh.
  std::string source;
  Schedule schedule;
  HistorySource history_source = HistorySource::none;

  std::optional<Range> range;      ///< of its unit; empty for a plain value
  std::optional<double> capacity;  ///< from the config; it overrides the collector's
  /// What it can run out at, if it has no capacity. Every ratio ends at 1, but only memory fills.
  std::optional<double> implied_capacity;
  /// Whether one sample at the capacity means that it has run out, as for a disk. For a link or a
  /// CPU, a second at the limit is no trouble, and only a five-minute mean counts.
  bool runs_out_at_a_peak = true;
  /// False for a disk's busy time, which reaches 1 long before a parallel device is full.
  bool can_overload = true;

  Models online;  ///< horizons are in steps of the schedule
  Models batch;   ///< horizons are in slots
  /// It is forecast at least so many slots ahead, even with no long horizon.
  std::size_t min_long_steps = 0;

  /// What it can run out at, given the capacity that its collector found.
  [[nodiscard]] std::optional<double> limit(std::optional<double> measured) const {
    return capacity ? capacity : measured ? measured : implied_capacity;
  }

  /// How many slots ahead it is forecast; 0 if it has no long forecast.
  [[nodiscard]] std::size_t long_steps(bool has_limit) const {
    return std::max({min_long_steps, has_limit ? slots_in_week : 0,
                     batch.horizons.empty() ? 0 : batch.horizons.back()});
  }

  /// Short and long.
  [[nodiscard]] bool has_horizon(Duration horizon) const {
    const auto in = [&](const Models& models, Duration step) {
      return horizon % step == Duration::zero() &&
             std::ranges::count(models.horizons, static_cast<std::size_t>(horizon / step)) > 0;
    };
    return in(online, schedule.interval) || in(batch, slot_length);
  }

  friend bool operator==(const SignalSpec&, const SignalSpec&) = default;
};

using SignalSpecRef = std::shared_ptr<const SignalSpec>;

}  // namespace foreload
