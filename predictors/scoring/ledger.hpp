#pragma once

#include <cstddef>

#include "predictors/forecast.hpp"
#include "predictors/online/predictor.hpp"
#include "predictors/scoring/scorecard.hpp"
#include "stats/delay_line.hpp"

namespace foreload {

/// Keeps one predictor honest at one horizon: remembers each forecast until its time comes,
/// and scores it then.
class Ledger {
 public:
  Ledger(std::size_t horizon_steps, double /*level*/)
      : open_(horizon_steps), scorecard_(horizon_steps) {}

  /// Called once for every step. Settles the forecast that is due, and issues `forecast`.
  Forecast issue(const Observation& now, double forecast, Range range) {
    if (open_.full() && now.measured) {
      scorecard_.add(open_.oldest().forecast, {}, open_.oldest().held, now.trend);
    }
    open_.push({range.clamp(forecast), now.trend});
    return {.value = range.clamp(forecast), .bounds = {}, .score = scorecard_.score()};
  }

  void reset() {
    open_.clear();
    scorecard_.clear();
  }

 private:
  struct Entry {
    double forecast = 0;
    double held = 0;
  };

  DelayLine<Entry> open_;
  Scorecard scorecard_;
};

}  // namespace foreload
