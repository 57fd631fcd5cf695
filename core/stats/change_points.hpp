#pragma once

#include <span>

#include "core/stats/segment.hpp"

namespace foreload {

/// Cuts a series where its mean or its variance changes, after Thio and Karunasekera: it is split
/// by a two-state hidden Markov model, and each part again, until neighbours pass both a t-test and
/// an F-test. The series is not empty, and no value is NaN.
Segments find_segments(std::span<const double> x);

}  // namespace foreload
