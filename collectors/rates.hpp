#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include "core/text/duration.hpp"

namespace foreload {

/// A counter's increase as units per second, given the units in one count.
inline std::optional<double> rate(std::optional<std::uint64_t> increase, double units_per_count,
                                  Seconds elapsed) {
  if (!increase) return std::nullopt;
  return static_cast<double>(*increase) * units_per_count / elapsed.count();
}

/// The increase of a counter of time, as a share of the time that passed. Such counters are kept
/// coarsely, so a little over the whole is the whole; far over it is a fault.
inline std::optional<double> share_of_time(std::optional<std::uint64_t> increase, Seconds per_count,
                                           Seconds elapsed) {
  constexpr Seconds max_excess{2};
  const auto share = rate(increase, per_count.count(), elapsed);
  if (!share || *share * elapsed > 2 * elapsed + max_excess) return std::nullopt;
  return std::min(*share, 1.0);
}

}  // namespace foreload
