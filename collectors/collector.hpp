#pragma once

#include <stop_token>
#include <string_view>
#include <vector>

#include "core/signals/descriptor.hpp"
#include "core/signals/frame.hpp"
#include "core/text/duration.hpp"

namespace foreload {

/// Turns one source into readings. It reads no clock, fails alone, and allocates only when its
/// signals change.
class Collector {
 public:
  virtual ~Collector() = default;

  /// The `collector` label of its health metrics.
  [[nodiscard]] virtual std::string_view name() const = 0;

  /// Reads the source, `elapsed` after the previous attempt. Throws Error if it cannot.
  ///
  /// Every read becomes the baseline of the next. When the previous one is no fit baseline (it
  /// failed, or is too old) the caller discards this read's values, so that case needs no care.
  virtual void read(Seconds elapsed) = 0;

  /// Appends a reading for each of its signals, with or without a value.
  virtual void report(std::vector<Reading>& readings) const = 0;

  /// False if a read stands alone, with no baseline. Its values are then taken as they are
  /// reported, even after it has thrown.
  [[nodiscard]] virtual bool needs_baseline() const { return true; }

  /// A read that can take long should end when this asks it to.
  virtual void set_stop_token(const std::stop_token& /*stop*/) {}

  /// How many things it leaves out to stay within a limit.
  [[nodiscard]] virtual std::size_t omitted() const { return 0; }

  /// What it cannot measure, though it has not failed; empty if there is nothing to say.
  [[nodiscard]] virtual std::string_view notice() const { return {}; }
};

}  // namespace foreload
