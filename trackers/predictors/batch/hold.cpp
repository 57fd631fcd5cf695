#include "trackers/predictors/batch/gapless.hpp"
#include "trackers/predictors/batch/registry.hpp"

namespace foreload {
namespace {

/// The last value, with bounds from how far the series has moved in as many steps before.
class Hold final : public GaplessPredictor {
  [[nodiscard]] Curve extend(std::span<const double> x,
                             const ForecastRequest& request) const override {
    Curve curve;
    while (curve.size() < request.steps) {
      // Far steps share their bounds, a quarter more at a time.
      const std::size_t end = std::min(request.steps, curve.size() + 1 + curve.size() / 4);
      const std::size_t lag = std::min(end, x.size() / 2);
      std::vector<double> moves(x.size() - lag);
      for (std::size_t t = 0; t < moves.size(); ++t) moves[t] = x[t + lag] - x[t];
      curve.resize(end, with_bounds_from(x.last(1), std::move(moves), request.level).front());
    }
    return curve;
  }
};

}  // namespace

std::unique_ptr<BatchPredictor> make_batch_hold(Spec& /*spec*/) {
  return std::make_unique<Hold>();
}

}  // namespace foreload
