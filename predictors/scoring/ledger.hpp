#pragma once

#include <cstddef>

#include "predictors/forecast.hpp"
#include "predictors/online/predictor.hpp"
#include "predictors/scoring/interval.hpp"
#include "predictors/scoring/scorecard.hpp"
#include "stats/delay_line.hpp"

namespace foreload {

/// Keeps one predictor honest at one horizon: puts bounds on each forecast, remembers it until
/// its time comes, and then scores it and corrects the bounds to come.
class Ledger {
 public:
  Ledger(std::size_t horizon_steps, double level);

  /// Called once for every step. Settles the forecast that is due, and issues `forecast`.
  Forecast issue(const Observation& now, double forecast, Range range);

  void reset();

 private:
  struct Entry {
    double forecast = 0;
    double held = 0;
    std::optional<double> margin;
  };

  DelayLine<Entry> open_;
  Interval interval_;
  Scorecard scorecard_;
};

}  // namespace foreload
