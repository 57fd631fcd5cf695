#pragma once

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

  /// The geometric mean.
  [[nodiscard]] double mean() const { return std::exp(logs_.value()); }
  [[nodiscard]] double worst() const { return worst_; }

  /// For sorting, with the unknown last.
  [[nodiscard]] double rank() const { return logs_.count() > 0 ? mean() : HUGE_VAL; }

 private:
  Mean logs_;
  double worst_ = NAN;
};

}  // namespace foreload
