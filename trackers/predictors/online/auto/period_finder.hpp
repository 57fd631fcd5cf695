#pragma once

#include <array>
#include <cstddef>
#include <cstdint>
#include <span>

#include "core/stats/fading_mean.hpp"

namespace foreload {

/// Finds the lags at which a signal has lately repeated itself, from its fading autocorrelation.
///
/// It names several lags rather than one period. They fall on the multiples of a period, on both
/// sides of one that is not a whole number of steps, and where two timers coincide, so none of
/// these needs a rule of its own. It does not ask whether they are significant: the mixer finds
/// out whether they help.
class PeriodFinder {
 public:
  static constexpr std::size_t max_lag = 1024;
  static constexpr std::size_t max_lags = 15;

  PeriodFinder();

  /// Takes the signal's distance from its own recent mean, once per step; 0 if unknown.
  void add(double swing);

  /// Strongest first, and possibly none. Each is less than the number of steps seen.
  [[nodiscard]] std::span<const std::size_t> lags() const { return {lags_.data(), lag_count_}; }

  void clear() { *this = PeriodFinder(); }

 private:
  /// Periods change slowly, so all the work is done once in this many steps.
  static constexpr std::size_t review_steps = 32;

  void correlate();
  void choose_lags();

  FadingMean usual_swing_;

  /// Newest first. The swings since the last review fill the front, from its end.
  std::array<std::int8_t, review_steps + max_lag> swings_{};
  std::size_t unreviewed_ = 0;

  std::array<float, max_lag> correlation_{};  ///< Element `i` is for lag `i + 1`.
  std::array<std::size_t, max_lags> lags_{};
  std::size_t lag_count_ = 0;
};

}  // namespace foreload
