#include <vector>

#include "trackers/predictors/online/auto/experts.hpp"
#include "trackers/predictors/online/auto/mixer.hpp"
#include "trackers/predictors/online/auto/track_record.hpp"
#include "trackers/predictors/online/registry.hpp"

namespace foreload {
namespace {

/// `auto`: a weighted mean of a few simple forecasts, `hold` among them, trusting each by how well
/// it has lately done. `Experts` makes the forecasts, and one `Mixer` per horizon weighs them.
///
/// Only ratios of errors matter, so the unit, scale and sign of the signal do not.
class Auto final : public OnlinePredictor {
 public:
  explicit Auto(HorizonSteps horizons) : mixers_(horizons.begin(), horizons.end()) {}

  void learn(const Observation& now) override {
    experts_.learn(now);
    fresh_record_.advance(now.sample, now.measured, experts_.next_sample());
    for (std::size_t i = 0; i < mixers_.size(); ++i) {
      const PerExpert forecasts = experts_.trend_ahead(mixers_[i].steps(), now.projections[i]);
      mixers_[i].learn(now, forecasts, fresh_record_.errors());
    }
  }

  [[nodiscard]] double forecast(std::size_t horizon) const override {
    return mixers_[horizon].forecast();
  }

  [[nodiscard]] std::optional<Spread> spread(std::size_t horizon) const override {
    return mixers_[horizon].spread();
  }

  void reset() override {
    experts_.reset();
    fresh_record_.reset();
    for (Mixer& mixer : mixers_) mixer.reset();
  }

 private:
  /// Errors on the next sample are remembered for this many steps.
  static constexpr double fresh_memory = 6;

  Experts experts_;
  TrackRecord<expert::count> fresh_record_{1, fresh_memory};  ///< shared by all horizons
  std::vector<Mixer> mixers_;
};

}  // namespace

std::unique_ptr<OnlinePredictor> make_auto(Spec& /*spec*/, HorizonSteps horizons) {
  return std::make_unique<Auto>(horizons);
}

}  // namespace foreload
