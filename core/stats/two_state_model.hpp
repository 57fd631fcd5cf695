#pragma once

#include <span>

#include "core/stats/segment.hpp"

namespace foreload {

/// Fits a hidden Markov model with two Gaussian states, by Baum and Welch, and cuts the series
/// wherever its likeliest path changes state. No value is NaN.
Segments two_state_path(std::span<const double> x);

}  // namespace foreload
