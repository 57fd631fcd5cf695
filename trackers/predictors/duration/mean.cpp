#include "core/stats/delay_line.hpp"
#include "core/stats/summary.hpp"
#include "trackers/predictors/duration/registry.hpp"

namespace foreload {
namespace {

constexpr std::size_t errors_remembered = 100;

/// The mean of the last `n` runs, with bounds at the quantiles of its own recent errors.
class MeanOfLatest final : public DurationPredictor {
 public:
  explicit MeanOfLatest(std::size_t n) : latest_(n) {}

  void learn(const FinishedRun& run) override {
    if (latest_.size() > 0) errors_.push(run.seconds - mean());
    latest_.push(run.seconds);
  }

  [[nodiscard]] DurationForecast forecast(const Start& /*start*/,
                                          Running /*running*/) const override {
    const double seconds = mean();
    std::vector<double> outcomes(std::max<std::size_t>(1, errors_.size()), seconds);
    for (std::size_t age = 0; age < errors_.size(); ++age)
      outcomes[age] = std::max(0.0, seconds + errors_.ago(age));
    std::ranges::sort(outcomes);
    return {seconds, [outcomes](double share) { return quantile_in(outcomes, share); }};
  }

 private:
  [[nodiscard]] double mean() const {
    Mean mean;
    for (std::size_t age = 0; age < latest_.size(); ++age) mean.add(latest_.ago(age));
    return mean.value();
  }

  DelayLine<double> latest_;
  DelayLine<double> errors_{errors_remembered};
};

}  // namespace

/// `mean:n=4`.
std::unique_ptr<DurationPredictor> make_mean(Spec& spec) {
  return std::make_unique<MeanOfLatest>(spec.count("n", 1, 1000).value_or(4));
}

std::unique_ptr<DurationPredictor> make_last(Spec& /*spec*/) {
  return std::make_unique<MeanOfLatest>(1);
}

}  // namespace foreload
