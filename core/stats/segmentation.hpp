#pragma once

// Ways to cut a series so that no segment's sample standard deviation is over a limit, in as few
// segments as each can manage. The series is not empty, and no value is NaN.

#include <span>

#include "core/stats/segment.hpp"

namespace foreload {

/// K-MaxSDev, by Liu, Chen, Liu and Yang: from `k` equal segments, halves any that is over the
/// limit, and then merges neighbours until no two could be one.
Segments k_max_sdev(std::span<const double> x, double limit, std::size_t k);

/// Their choice of `k`: the even number, up to a quarter of the length, whose equal segments' means
/// differ most from their neighbours'.
std::size_t choose_k(std::span<const double> x);

/// Grows each segment until the next value would take it over the limit.
Segments sliding_window(std::span<const double> x, double limit);

/// Cuts any segment that is over the limit where that leaves the least squared deviation.
Segments top_down(std::span<const double> x, double limit);

/// From single values, merges the neighbours whose union deviates least, for as long as it may.
Segments bottom_up(std::span<const double> x, double limit);

/// The fewest possible, by dynamic programming.
Segments fewest_segments(std::span<const double> x, double limit);

}  // namespace foreload
