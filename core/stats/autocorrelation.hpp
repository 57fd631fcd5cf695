#pragma once

#include <cstddef>
#include <optional>
#include <span>
#include <vector>

namespace foreload {

/// The autocorrelation at every lag from 0, as R's `acf` gives it. NaN is a gap, and adds nothing
/// to any sum. Empty for a series that never changes.
std::vector<double> autocorrelation(std::span<const double> values);

/// The partial autocorrelation at lags 1 to `lags`, as R's `pacf`. Fewer if they are not there.
std::vector<double> partial_autocorrelation(std::span<const double> correlations, std::size_t lags);

/// The length of a cycle that repeats at least four times, from the autocorrelation at every lag.
std::optional<std::size_t> find_period(std::span<const double> correlations);

}  // namespace foreload
