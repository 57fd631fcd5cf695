#include <cmath>
#include <memory>
#include <utility>

#include "predictors/duration/auto/distribution.hpp"
#include "predictors/duration/auto/growth.hpp"
#include "predictors/duration/auto/run_memory.hpp"
#include "predictors/duration/auto/view_record.hpp"
#include "predictors/duration/registry.hpp"

namespace foreload {
namespace {

/// `auto`: the next run will be like one of the past runs, and the question is only which. A few
/// views (the latest runs, those at this time of day, those on this day of the week) each answer
/// with a weight for every run. The views are mixed by how well they have done, and the forecast
/// is the median of the mixture, with its quantiles for bounds.
///
/// Past runs of a growing job are kept at today's size, as prices are adjusted for inflation.
class DurationAuto final : public DurationPredictor {
 public:
  void learn(const FinishedRun& run) override {
    // Views are judged on what was known at the start. With hindsight, each run of a batch would
    // seem to be foretold by the one that ended just before it.
    record_.score(memory_.precedents(run.start, run.start.time), run.seconds);
    memory_.add(run);
    memory_.scale(growth_.advance(run));
  }

  [[nodiscard]] DurationForecast forecast(const Start& start) const override {
    RunDistribution next(memory_.precedents(start, HUGE_VAL), record_.trust());
    const double median = next.median();
    return {median, [next = std::move(next)](double share) { return next.quantile(share); }};
  }

 private:
  RunMemory memory_;
  ViewRecord record_;
  RunGrowth growth_;
};

}  // namespace

std::unique_ptr<DurationPredictor> make_duration_auto(Spec& /*spec*/) {
  return std::make_unique<DurationAuto>();
}

}  // namespace foreload
