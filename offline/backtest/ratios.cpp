#include "offline/backtest/ratios.hpp"

#include <fmt/core.h>

#include "offline/report_table.hpp"

namespace foreload {

std::string describe_winner(std::string_view winner, double against_naive, double against_no_change,
                            std::string_view no_change) {
  constexpr double visible_gain = 0.005;  // less would print as 0%
  if (!(against_no_change < 1)) return fmt::format("No predictor here beats {}.", no_change);
  if (against_naive < 1 - visible_gain) {
    return fmt::format("{} does best, with {} less error than the best naive guess.", winner,
                       percent(1 - against_naive));
  }
  return fmt::format(
      "No predictor here beats the best naive guess. {} comes nearest, and beats {}.", winner,
      no_change);
}

}  // namespace foreload
