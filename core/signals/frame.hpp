#pragma once

#include <boost/container/small_vector.hpp>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "core/runtime/clock.hpp"
#include "core/signals/signal.hpp"
#include "core/text/duration.hpp"

namespace foreload {

/// Counts sampling intervals since the agent started, including those that it slept through.
using Tick = std::int64_t;

/// When samples are due: at `origin + n * interval`.
struct Schedule {
  Instant origin;
  Duration interval{1};

  /// The tick nearest to this time.
  [[nodiscard]] Tick tick_at(Instant time) const {
    return (time - origin + Instant::duration(interval) / 2) / interval;
  }

  friend bool operator==(const Schedule&, const Schedule&) = default;
};

struct Reading {
  SignalRef signal;
  std::optional<double> value{};     ///< empty in a gap
  std::optional<double> capacity{};  ///< empty when unknown
  /// For a total over several links: each one's traffic as a share of its speed.
  boost::container::small_vector<double, 4> link_shares{};
};

struct CollectorHealth {
  std::string name;
  std::string problem;  ///< why the last read failed; empty if it succeeded
  std::uint64_t failures = 0;
  std::size_t omitted = 0;  ///< devices or groups left out by a limit
  std::string notice{};     ///< what it cannot measure, though it has not failed
};

/// All that one sampler knows at one tick.
///
/// A frame lists every signal that exists, with or without a value, and its counts are running
/// totals. No frame depends on an earlier one, so dropping one loses its samples and nothing else.
struct Frame {
  Tick tick = 0;
  Instant time;
  double unix_time = 0;
  bool backfill_only = false;  ///< from a backfill, and too old to matter to the online models
  std::vector<Reading> readings;
  std::vector<CollectorHealth> collectors;
  std::uint64_t dropped_samples = 0;  ///< lost to a full ring
  std::uint64_t missed_ticks = 0;     ///< lost to a stall or a suspend
};

}  // namespace foreload
