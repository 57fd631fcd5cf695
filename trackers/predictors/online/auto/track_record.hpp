#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <numeric>

#include "core/stats/delay_line.hpp"

namespace foreload {

/// How wrong each of a few rivals has lately been at one horizon. Their forecasts wait here until
/// they come due, and then, with `miss[i] = |outcome - forecast[i]|`,
///
///     error[i] += (miss[i] / sqrt(sum(miss)) - error[i]) / memory
///
/// The divisor makes a moment that is 100 times as hard count only 10 times as much. Without it,
/// whoever was least wrong in one great burst would be trusted long after the burst had passed.
template <std::size_t rivals>
class TrackRecord {
 public:
  using Row = std::array<double, rivals>;

  /// `steps` is at least 1. `memory` is in steps too, and at least `1 + steps / max_pending`.
  TrackRecord(std::size_t steps, double memory)
      : steps_(steps),
        stride_(divide_up(steps, max_pending)),
        rate_(static_cast<double>(stride_) / memory),
        pending_(divide_up(steps, stride_)) {}

  /// Once per step: scores the forecasts that are due against `outcome`, if that was measured, and
  /// files the new ones.
  void advance(double outcome, bool measured, const Row& forecasts) {
    const bool due = now_ >= steps_ && (now_ - steps_) % stride_ == 0;
    if (due && measured) score(outcome, pending_.ago(pending_.size() - 1));
    if (now_ % stride_ == 0) pending_.push(forecasts);
    ++now_;
  }

  /// Only their ratios have a meaning. All are 0 until the first score.
  [[nodiscard]] const Row& errors() const { return errors_; }

  /// How many steps' forecasts have come due.
  [[nodiscard]] std::size_t steps_scored() const { return now_ - std::min(now_, steps_); }

  void reset() {
    pending_.clear();
    errors_ = {};
    now_ = 0;
  }

 private:
  /// Neighbouring forecasts of a distant moment say much the same, so a long horizon keeps only one
  /// in every `stride_`, and needs no more room than a short one.
  static constexpr std::size_t max_pending = 32;

  /// Smaller errors count as none, which keeps an idle signal clear of slow subnormal numbers.
  static constexpr double negligible = 1e-100;

  static std::size_t divide_up(std::size_t a, std::size_t b) { return (a + b - 1) / b; }

  void score(double outcome, const Row& forecasts) {
    Row misses{};
    for (std::size_t i = 0; i < rivals; ++i) misses[i] = std::abs(outcome - forecasts[i]);
    const double total = std::accumulate(misses.begin(), misses.end(), 0.0);
    const double damping = total > 0 ? 1 / std::sqrt(total) : 0;
    for (std::size_t i = 0; i < rivals; ++i) {
      errors_[i] += rate_ * (damping * misses[i] - errors_[i]);
      if (errors_[i] < negligible) errors_[i] = 0;
    }
  }

  std::size_t steps_;
  std::size_t stride_;
  double rate_;
  DelayLine<Row> pending_;
  Row errors_{};
  std::size_t now_ = 0;
};

}  // namespace foreload
