#include <algorithm>
#include <optional>
#include <vector>

#include "core/stats/delay_line.hpp"
#include "trackers/predictors/online/registry.hpp"

namespace foreload {
namespace {

/// `linear:q=15`: the line through the trend now and `q` steps ago,
/// `l[i] + k * (l[i] - l[i-q]) / q`. Andreolini and Casolari (2006), equation 9.
class Linear final : public OnlinePredictor {
 public:
  Linear(std::optional<std::size_t> q, HorizonSteps horizons)
      : q_(q), horizons_(horizons.begin(), horizons.end()), trends_(q.value_or(far_q) + 1) {}

  void learn(const Observation& now) override { trends_.push(now.trend); }

  [[nodiscard]] double forecast(std::size_t horizon) const override {
    const std::size_t k = horizons_[horizon];
    const std::size_t q = q_.value_or(k <= near_horizon ? near_q : far_q);
    if (trends_.size() <= q) return trends_.ago(0);
    const double slope = (trends_.ago(0) - trends_.ago(q)) / static_cast<double>(q);
    return trends_.ago(0) + static_cast<double>(k) * slope;
  }

  void reset() override { trends_.clear(); }

 private:
  // The paper's choices of q.
  static constexpr std::size_t near_horizon = 10;
  static constexpr std::size_t near_q = 5;
  static constexpr std::size_t far_q = 15;

  std::optional<std::size_t> q_;
  std::vector<std::size_t> horizons_;
  DelayLine<double> trends_;
};

}  // namespace

std::unique_ptr<OnlinePredictor> make_linear(Spec& spec, HorizonSteps horizons) {
  return std::make_unique<Linear>(spec.count("q", 1, OnlinePredictor::max_window), horizons);
}

}  // namespace foreload
