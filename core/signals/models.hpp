#pragma once

#include <chrono>
#include <cstddef>
#include <string>
#include <vector>

namespace foreload {

/// From here on a horizon is the batch predictors', and below it the online ones'.
constexpr std::chrono::hours min_long_horizon{1};
constexpr std::chrono::days max_long_horizon{120};

/// Which models to run on a signal. For batch predictors there are no trackers, and there may be
/// no horizon. No other list is empty.
struct Models {
  static constexpr double default_level = 0.9;

  std::vector<std::string> trackers;    ///< specs; forecasts are of the first one's trend
  std::vector<std::string> predictors;  ///< specs
  std::vector<std::size_t> horizons;    ///< in steps
  double level = default_level;         ///< the share of outcomes that bounds should cover

  friend bool operator==(const Models&, const Models&) = default;
};

}  // namespace foreload
