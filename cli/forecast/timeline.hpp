#pragma once

#include "cli/reader/input.hpp"
#include "trackers/capacity/running_out.hpp"

namespace foreload {

/// Steps that end with an input's last sample, so that none is partly filled.
struct Timeline {
  /// The most past steps that are used.
  static constexpr std::size_t max_steps = 100'000;

  double now = 0;     ///< the time of the last sample
  Seconds spacing{};  ///< between the samples
  Seconds step{};
  std::shared_ptr<const Zone> zone{};  ///< whose clocks the rhythms follow; null for UTC

  /// With the samples' own spacing for its step. There is at least one trace.
  static Timeline of(std::span<const Trace* const> traces);

  [[nodiscard]] ForecastRequest request_from_now(std::size_t ahead, double level) const {
    return {step, ahead, level, now + std::min(spacing, step).count(), zone.get()};
  }

  /// The highest sample of each step, or for a floor the lowest. Throws Error if none has one.
  [[nodiscard]] Means extremes(const Trace& trace, Limit limit) const;
};

}  // namespace foreload
