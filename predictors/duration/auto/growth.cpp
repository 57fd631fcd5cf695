#include "predictors/duration/auto/growth.hpp"

#include <algorithm>
#include <vector>

#include "stats/summary.hpp"

namespace foreload {
namespace {

/// Fewer runs than this line up by chance too often.
constexpr std::size_t fewest_runs = 12;

}  // namespace

double RunGrowth::advance(const FinishedRun& run) {
  // Runs that overlap end shortest first, which would look like growth.
  if (run.start.time < last_end_ || run.seconds == 0) return 1;
  last_end_ = run.start.time + run.seconds;
  log_seconds_.push(std::log(run.seconds));
  if (log_seconds_.size() < fewest_runs) return 1;

  const std::size_t lag = log_seconds_.size() / 4;
  std::vector<double> slopes(log_seconds_.size() - lag);
  for (std::size_t age = 0; age < slopes.size(); ++age) {
    slopes[age] = (log_seconds_.ago(age) - log_seconds_.ago(age + lag)) / static_cast<double>(lag);
  }

  const double rate = median_of(slopes);
  const auto agreeing =
      std::ranges::count_if(slopes, [&](double slope) { return slope * rate > 0; });
  return 4 * agreeing > 3 * std::ssize(slopes) ? std::exp(rate) : 1;
}

}  // namespace foreload
