#pragma once

#include <cstddef>
#include <string>
#include <vector>

namespace foreload {

/// Which models to run on a signal. No list is empty.
struct Models {
  static constexpr double default_level = 0.9;

  std::vector<std::string> trackers;    ///< specs; forecasts are of the first one's trend
  std::vector<std::string> predictors;  ///< specs
  std::vector<std::size_t> horizons;    ///< in steps
  double level = default_level;         ///< the share of outcomes that bounds should cover

  /// Where a predictor's forecast at a horizon stands in a list of all forecasts.
  [[nodiscard]] std::size_t index(std::size_t predictor, std::size_t horizon) const {
    return predictor * horizons.size() + horizon;
  }

  friend bool operator==(const Models&, const Models&) = default;
};

}  // namespace foreload
