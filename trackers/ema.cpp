#include <algorithm>

#include "core/stats/fading_mean.hpp"
#include "trackers/registry.hpp"

namespace foreload {
namespace {

/// `base` to a whole power, by squaring: several times cheaper than `std::pow`.
double power(double base, std::size_t exponent) {
  double result = 1;
  for (; exponent > 0; exponent /= 2, base *= base) {
    if (exponent % 2 == 1) result *= base;
  }
  return result;
}

/// `ema:n=30`: the mean of the first `n` samples, then `trend += 2 / (n + 1) * (sample - trend)`.
/// Andreolini and Casolari (2006), equations 2 and 3.
class Ema final : public Tracker {
 public:
  explicit Ema(std::size_t n) : trend_(n) {}

  double update(double sample) override {
    trend_.add(sample);
    return trend_.mean();
  }

  void reset() override { trend_.clear(); }
  [[nodiscard]] std::size_t window() const override { return trend_.n(); }

  [[nodiscard]] Projection project(std::size_t steps) const override {
    const std::size_t seen = trend_.count();
    const std::size_t filling = std::min(steps, trend_.n() - seen);
    const double kept = static_cast<double>(seen) / static_cast<double>(seen + filling) *
                        power(1 - trend_.rate(), steps - filling);
    return {.known = kept * trend_.mean(), .gain = 1 - kept};
  }

 private:
  FadingMean trend_;
};

}  // namespace

std::unique_ptr<Tracker> make_ema(Spec& spec) {
  return std::make_unique<Ema>(
      spec.count("n", 1, Tracker::max_window).value_or(Tracker::default_window));
}

}  // namespace foreload
