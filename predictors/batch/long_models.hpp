#pragma once

#include <chrono>
#include <string>
#include <vector>

namespace foreload {

/// From here on a horizon is the batch predictors', and below it the online ones'.
constexpr std::chrono::hours shortest_long_horizon{1};

/// Which batch predictors the agent runs on its five-minute means.
struct LongModels {
  std::vector<std::string> predictors;  ///< specs; never none
  std::vector<std::size_t> horizons;    ///< in steps, rising; there may be none
  double level = 0.9;

  friend bool operator==(const LongModels&, const LongModels&) = default;
};

}  // namespace foreload
