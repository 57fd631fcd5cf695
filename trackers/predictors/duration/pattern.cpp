#include "core/stats/distributions.hpp"
#include "trackers/predictors/duration/patterns.hpp"
#include "trackers/predictors/duration/registry.hpp"

namespace foreload {
namespace {

/// Matches the latest runs to a pattern of the day. It does not look at the clock.
class PatternPredictor final : public DurationPredictor {
 public:
  explicit PatternPredictor(PatternSettings settings) : settings_(settings), day_(settings.unit) {}

  void learn(const FinishedRun& run) override {
    day_.add(run);
    if (latest_.size() == settings_.latest) latest_.erase(latest_.begin());
    latest_.push_back(run.seconds);
  }

  [[nodiscard]] DurationForecast forecast(const Start& /*start*/,
                                          Running /*running*/) const override {
    const std::vector<double> series = day_.representative();
    const NormalRun next = match(latest_, valid_patterns(series, segments_of(series, settings_)),
                                 max_sdev(mean_of(series), settings_.m));
    return {next.mean, [next](double share) {
              return std::max(0.0, next.mean + normal_quantile(share) * next.sdev);
            }};
  }

 private:
  PatternSettings settings_;
  DailyUnits day_;
  std::vector<double> latest_;
};

}  // namespace

/// `pattern:m=15,latest=4,minutes=15`, and `k` to fix the first segmentation.
std::unique_ptr<DurationPredictor> make_pattern(Spec& spec) {
  return std::make_unique<PatternPredictor>(PatternSettings::from(spec));
}

}  // namespace foreload
