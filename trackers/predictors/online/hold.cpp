#include "trackers/predictors/online/registry.hpp"

namespace foreload {
namespace {

/// `hold`: the trend stays where it is. It is the first of the naive guesses.
class Hold final : public OnlinePredictor {
 public:
  void learn(const Observation& now) override { trend_ = now.trend; }
  [[nodiscard]] double forecast(std::size_t /*horizon*/) const override { return trend_; }
  void reset() override {}

 private:
  double trend_ = 0;
};

}  // namespace

std::unique_ptr<OnlinePredictor> make_hold(Spec& /*spec*/, HorizonSteps /*horizons*/) {
  return std::make_unique<Hold>();
}

}  // namespace foreload
