#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <memory>
#include <numeric>
#include <utility>

#include "core/stats/running_quantiles.hpp"
#include "core/stats/summary.hpp"
#include "trackers/predictors/duration/auto/distribution.hpp"
#include "trackers/predictors/duration/auto/run_memory.hpp"
#include "trackers/predictors/duration/auto/smoothers.hpp"
#include "trackers/predictors/duration/auto/view_record.hpp"
#include "trackers/predictors/duration/registry.hpp"

namespace foreload {
namespace {

/// `auto`: the next run will be like one of the past runs, and the question is only which. A few
/// views (the latest runs, those at this time of day, those on this day of the week) each answer
/// with a weight for every run. The views are mixed by how well they have done, and the forecast
/// is the median of the mixture, with its quantiles for bounds.
///
/// Where the runs have fallen outside its quantiles more often than they should, those are moved
/// outwards. A job that drifts or keeps to the clock is left to `Smoothers`, while they do better.
class DurationAuto final : public DurationPredictor {
 public:
  void learn(const FinishedRun& run) override {
    // All is judged on what was known at the start. With hindsight, each run of a batch would
    // seem to be foretold by the one that ended just before it.
    const std::vector<Precedent> precedents = memory_.precedents(run.start, run.start.time);
    if (!precedents.empty()) {
      const DurationForecast then = forecast_of(RunDistribution(precedents, record_.trust()));
      // Of a job that always takes the same time, half is within that time and half beyond.
      const double just_short = run.seconds * (1 - 1e-9);
      ranks_.add(std::midpoint(then.chance_within(just_short), then.chance_within(run.seconds)));
      smoothers_.learn(run, then.seconds);
      record_.score(precedents, run.seconds,
                    1 / static_cast<double>(memory_.batch_size(run.start)));
    }
    memory_.add(run);
  }

  [[nodiscard]] DurationForecast forecast(const Start& start, Running running) const override {
    if (const auto outcomes = smoothers_.outcomes(start); !outcomes.empty())
      return forecast_of(RunDistribution(outcomes));

    constexpr double ever = std::numeric_limits<double>::max();
    RunDistribution next(memory_.precedents(start, ever, running), record_.trust());
    const double median = next.median();
    const auto known = ranks_.size() < min_ranks ? std::span<const double>() : ranks_.sorted();
    return {median, [next = std::move(next),
                     ranks = std::vector(known.begin(), known.end())](double share) {
              const double needed = ranks.empty() ? share : quantile_in(ranks, share);
              const std::array rivals{next.quantile(share), next.quantile(needed),
                                      next.quantile_of_batches(share)};
              return share < 0.5 ? std::ranges::min(rivals) : std::ranges::max(rivals);
            }};
  }

 private:
  static constexpr std::size_t min_ranks = 40;
  static constexpr std::size_t ranks_kept = 1000;

  static DurationForecast forecast_of(RunDistribution distribution) {
    const double median = distribution.median();
    return {median, [all = std::move(distribution)](double share) { return all.quantile(share); }};
  }

  RunMemory memory_;
  ViewRecord record_;
  RunningQuantiles ranks_{ranks_kept};  ///< the chance that each run had of being no longer
  Smoothers smoothers_;
};

}  // namespace

std::unique_ptr<DurationPredictor> make_duration_auto(Spec& /*spec*/) {
  return std::make_unique<DurationAuto>();
}

}  // namespace foreload
