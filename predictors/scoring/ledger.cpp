#include "predictors/scoring/ledger.hpp"

namespace foreload {
namespace {

std::optional<Bounds> bounds_around(double forecast, std::optional<double> margin, Range range) {
  if (!margin) return std::nullopt;
  return Bounds{range.clamp(forecast - *margin), range.clamp(forecast + *margin)};
}

}  // namespace

Ledger::Ledger(std::size_t horizon_steps, double level)
    : open_(horizon_steps), interval_(level, horizon_steps), scorecard_(horizon_steps) {}

Forecast Ledger::issue(const Observation& now, double forecast, Range range) {
  if (now.measured) {
    interval_.observe(now.trend);
    if (open_.full()) {
      const Entry& due = open_.oldest();
      interval_.learn(now.trend - due.forecast, due.margin);
      scorecard_.add(due.forecast, bounds_around(due.forecast, due.margin, range), due.held,
                     now.trend);
    }
  }
  const Entry issued{range.clamp(forecast), now.trend, interval_.margin()};
  open_.push(issued);
  return {issued.forecast, bounds_around(issued.forecast, issued.margin, range),
          scorecard_.score()};
}

void Ledger::reset() {
  open_.clear();
  interval_.reset();
  scorecard_.clear();
}

}  // namespace foreload
