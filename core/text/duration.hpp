#pragma once

#include <chrono>
#include <cstddef>
#include <string>
#include <string_view>

namespace foreload {

using Duration = std::chrono::milliseconds;
using Seconds = std::chrono::duration<double>;

/// Of the Gregorian calendar.
constexpr Seconds mean_month = std::chrono::months(1);

/// Reads `500ms`, `30s`, `1.5h` or `1m30s`. Throws Error unless it is a positive duration.
Duration parse_duration(std::string_view text);

/// Writes a duration as Prometheus does, so that it can follow `offset` in a query: `1m30s`.
std::string format_duration(Duration duration);

/// The same for the step of a trace, which can be finer than a millisecond, or months: `3mo`.
std::string format_step(Seconds step);

/// How far ahead to forecast: a duration, months as in `6mo` and `1y`, or a bare number of steps.
class Horizon {
 public:
  static constexpr std::size_t max_steps = 100'000;

  /// Throws Error.
  static Horizon parse(std::string_view text);
  static Horizon of(Duration length) { return {0, length}; }

  /// The nearest whole number of steps, at least one. Throws Error beyond `max_steps`.
  [[nodiscard]] std::size_t steps(Seconds step) const;

  /// As it was given, if that was a duration.
  [[nodiscard]] Duration length(Duration step) const {
    return steps_ > 0 ? step * static_cast<Duration::rep>(steps_) : duration_;
  }

  /// `30s` or `30 steps`.
  [[nodiscard]] std::string in_words() const;

  friend bool operator==(const Horizon&, const Horizon&) = default;

 private:
  Horizon(std::size_t steps, Duration duration) : steps_(steps), duration_(duration) {}

  std::size_t steps_;  ///< 0 when the horizon is a duration
  Duration duration_;
};

}  // namespace foreload
