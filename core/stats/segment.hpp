#pragma once

#include <cstddef>
#include <span>
#include <vector>

namespace foreload {

/// A stretch of a series, from `begin` to just before `end`.
struct Segment {
  std::size_t begin = 0;
  std::size_t end = 0;

  [[nodiscard]] std::size_t size() const { return end - begin; }
  [[nodiscard]] std::span<const double> of(std::span<const double> series) const {
    return series.subspan(begin, size());
  }

  friend bool operator==(const Segment&, const Segment&) = default;
};

/// In order, with none empty, and together the whole series.
using Segments = std::vector<Segment>;

}  // namespace foreload
