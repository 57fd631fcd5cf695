#pragma once

#include <string>

#include "stats/summary.hpp"

namespace foreload {

/// Each series' error over a naive guess's, summed up. NaN is a series that cannot be scored.
class Ratios {
 public:
  void add(double ratio) {
    constexpr double least = 0.01;  // or one perfect series would decide the mean
    if (!std::isfinite(ratio)) return;
    logs_.add(std::log(std::max(ratio, least)));
    worst_ = std::fmax(worst_, ratio);
  }

  /// The geometric mean, so that half and double cancel.
  [[nodiscard]] double mean() const { return std::exp(logs_.value()); }
  [[nodiscard]] double worst() const { return worst_; }

  /// For sorting, with the unknown last.
  [[nodiscard]] double rank() const { return logs_.count() > 0 ? mean() : HUGE_VAL; }

 private:
  Mean logs_;
  double worst_ = NAN;
};

/// A backtest's conclusion on its best predictor, from that one's error over the best naive guess's
/// and over that of `no_change`, which is in words.
std::string describe_winner(std::string_view winner, double against_naive, double against_no_change,
                            std::string_view no_change);

}  // namespace foreload
