#include "core/stats/fading_mean.hpp"
#include "trackers/predictors/online/registry.hpp"

namespace foreload {
namespace {

/// `ewma:n=10`: an exponentially weighted mean of the trend, at every horizon.
class Ewma final : public OnlinePredictor {
 public:
  explicit Ewma(std::size_t n) : mean_(n) {}

  void learn(const Observation& now) override { mean_.add(now.trend); }
  [[nodiscard]] double forecast(std::size_t /*horizon*/) const override { return mean_.mean(); }
  void reset() override { mean_.clear(); }

 private:
  FadingMean mean_;
};

}  // namespace

std::unique_ptr<OnlinePredictor> make_ewma(Spec& spec, HorizonSteps /*horizons*/) {
  return std::make_unique<Ewma>(spec.count("n", 1, OnlinePredictor::max_window).value_or(10));
}

}  // namespace foreload
