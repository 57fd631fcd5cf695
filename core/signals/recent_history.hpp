#pragma once

#include <algorithm>
#include <cmath>
#include <mutex>
#include <vector>

#include "core/signals/frame.hpp"

namespace foreload {

/// A signal's samples and trend over its last few minutes. There is one copy, which the model
/// thread writes and every snapshot shares. Its lock is held only to add a point or to copy them.
class RecentHistory {
 public:
  /// NaN marks a gap: it takes half the room of an optional, and there are many points.
  struct Point {
    double sample = NAN;
    double trend = NAN;
  };

  /// A copy, with a point for each tick from `first` on.
  struct Points {
    Tick first = 0;
    std::vector<Point> points;

    /// Oldest first, without the gaps.
    [[nodiscard]] std::vector<double> samples(Tick since = 0) const {
      std::vector<double> found;
      found.reserve(points.size());
      for (Tick tick = first; const Point& point : points) {
        if (tick++ >= since && !std::isnan(point.sample)) found.push_back(point.sample);
      }
      return found;
    }
  };

  explicit RecentHistory(std::size_t length) : points_(length) {}

  /// Ticks must increase. Those that were passed over become gaps.
  void record(Tick tick, Point point) {
    const std::scoped_lock lock(mutex_);
    for (Tick gap = std::max(newest_ + 1, tick - std::ssize(points_)); gap < tick; ++gap)
      points_[index(gap)] = {};
    points_[index(tick)] = point;
    newest_ = tick;
  }

  /// Only for the thread that records. It is -1 before the first point.
  [[nodiscard]] Tick newest() const { return newest_; }

  [[nodiscard]] Points read() const {
    Points copy;
    copy.points.reserve(points_.size());
    const std::scoped_lock lock(mutex_);
    copy.first = std::max<Tick>(0, newest_ - std::ssize(points_) + 1);
    const auto oldest = points_.begin() + static_cast<std::ptrdiff_t>(index(copy.first));
    copy.points.assign(oldest, points_.end());
    copy.points.insert(copy.points.end(), points_.begin(), oldest);
    copy.points.resize(static_cast<std::size_t>(newest_ + 1 - copy.first));
    return copy;
  }

 private:
  [[nodiscard]] std::size_t index(Tick tick) const {
    return static_cast<std::size_t>(tick) % points_.size();
  }

  mutable std::mutex mutex_;
  std::vector<Point> points_;
  Tick newest_ = -1;
};

}  // namespace foreload
