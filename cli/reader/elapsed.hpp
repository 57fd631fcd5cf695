#pragma once

#include <optional>
#include <string_view>

namespace foreload {

/// A length of time in seconds, as tools and people write one: `1m30s`, `1 h 5 min`, `PT1M30S`,
/// `00:01:30`, `1:30.5` for minutes and seconds, Slurm's `2-03:00:00`, or `2 days, 3:00:00`.
/// A bare number is not one.
std::optional<double> parse_elapsed(std::string_view text);

/// So many of a unit, in seconds. 829 ms is exactly the 0.829 that one would write.
double scaled_duration(double count, double seconds_per_unit);

}  // namespace foreload
