#pragma once

// Which series belong together, after Guo, Wan, Li, Liu and He: each pair is aligned at the peak of
// its cross-correlation, and then compared by dynamic time warping.

#include <span>
#include <vector>

#include "core/stats/similarity.hpp"

namespace foreload {

/// A series with its gaps bridged, its mean taken away, and its deviation scaled to 1.
struct Standardised {
  explicit Standardised(std::span<const double> means);

  std::vector<double> values;
  double mean = 0;
  double deviation = 0;  ///< 0 if it never changes; its values are then all 0
};

struct Comparison {
  Alignment alignment{0, 1};
  /// For each step, in standard deviations. Two series of unrelated noise are about 0.8 apart.
  double distance = 0;
};

/// Of the last few hundred steps of two equally long, standardised series.
Comparison compare(std::span<const double> a, std::span<const double> b);

/// Every pair is compared, so a wider window is taken this many columns at a time.
constexpr std::size_t max_candidates = 32;

class Likeness {
 public:
  explicit Likeness(std::span<const Standardised> series);

  [[nodiscard]] Alignment alignment(std::size_t a, std::size_t b) const {
    return pairs_[a * count_ + b].alignment;
  }

  [[nodiscard]] double distance(std::size_t a, std::size_t b) const {
    return pairs_[a * count_ + b].distance;
  }

  /// The series with the least summed distance from the others, and up to `most - 1` of the next
  /// in that order that are within `threshold` of it; then likewise for the rest, until each has a
  /// group.
  [[nodiscard]] std::vector<std::vector<std::size_t>> groups(std::size_t most,
                                                             double threshold) const;

  /// How far to delay each member, so that of two that are tied the one ahead leads by one step.
  /// Each is tied by its strongest correlation to those before it. None is over a quarter of the
  /// series.
  [[nodiscard]] std::vector<std::size_t> delays(std::span<const std::size_t> members) const;

 private:
  std::size_t steps_;
  std::size_t count_;
  std::vector<Comparison> pairs_;
};

}  // namespace foreload
