#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <vector>

#include "signals/frame.hpp"

namespace foreload {

/// A signal's samples and trend over its last few minutes.
class RecentHistory {
 public:
  /// NaN marks a gap: it takes half the room of an optional, and there are many points.
  struct Point {
    double sample = std::numeric_limits<double>::quiet_NaN();
    double trend = std::numeric_limits<double>::quiet_NaN();
  };

  RecentHistory() = default;
  explicit RecentHistory(std::size_t length) : points_(length) {}

  /// Ticks must increase. Those that were passed over become gaps.
  void record(Tick tick, Point point) {
    for (Tick gap = std::max(newest_ + 1, tick - length()); gap < tick; ++gap) slot(gap) = {};
    slot(tick) = point;
    newest_ = tick;
  }

  /// Becomes equal to `source`, of which this is an earlier copy, by copying only what is new.
  void catch_up(const RecentHistory& source) {
    for (Tick tick = std::max(newest_ + 1, source.oldest()); tick <= source.newest_; ++tick) {
      slot(tick) = source.at(tick);
    }
    newest_ = source.newest_;
  }

  [[nodiscard]] Tick newest() const { return newest_; }
  [[nodiscard]] Tick oldest() const { return std::max<Tick>(0, newest_ - length() + 1); }
  [[nodiscard]] const Point& at(Tick tick) const { return points_[index(tick)]; }

  /// Oldest first, without the gaps.
  [[nodiscard]] std::vector<double> samples() const {
    std::vector<double> found;
    found.reserve(points_.size());
    for (Tick tick = oldest(); tick <= newest_; ++tick) {
      if (!std::isnan(at(tick).sample)) found.push_back(at(tick).sample);
    }
    return found;
  }

  /// The highest sample at or after `first`.
  [[nodiscard]] std::optional<double> peak_since(Tick first) const {
    double peak = std::numeric_limits<double>::quiet_NaN();
    for (Tick tick = std::max(first, oldest()); tick <= newest_; ++tick) {
      peak = std::fmax(peak, at(tick).sample);
    }
    return std::isnan(peak) ? std::nullopt : std::optional(peak);
  }

 private:
  [[nodiscard]] Tick length() const { return static_cast<Tick>(points_.size()); }
  [[nodiscard]] std::size_t index(Tick tick) const {
    return static_cast<std::size_t>(tick) % points_.size();
  }
  Point& slot(Tick tick) { return points_[index(tick)]; }

  std::vector<Point> points_;
  Tick newest_ = -1;
};

}  // namespace foreload
