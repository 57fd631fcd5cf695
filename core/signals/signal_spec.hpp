#pragma once

#include <memory>
#include <optional>
#include <string>

#include "core/signals/descriptor.hpp"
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

  SignalDescriptor descriptor;

  Models online;  ///< horizons are in steps of the schedule
  Models batch;   ///< horizons are in slots
  /// It is forecast at least so many slots ahead, even with no long horizon.
  std::size_t min_long_steps = 0;
  bool finds_anomalies = false;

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
