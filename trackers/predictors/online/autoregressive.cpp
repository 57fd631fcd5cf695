#include <algorithm>
#include <numeric>
#include <vector>

#include "core/stats/arma.hpp"
#include "core/stats/delay_line.hpp"
#include "trackers/predictors/online/registry.hpp"

namespace foreload {
namespace {

constexpr std::size_t max_differences = 2;
constexpr std::size_t steps_per_coefficient = 5;

struct Settings {
  std::size_t p = 0;
  std::size_t d = 0;
  std::size_t q = 0;
  bool by_yule_walker = false;
  std::size_t window = 0;  ///< steps of the trend that a fit sees
  std::size_t refit = 0;   ///< steps between fits

  [[nodiscard]] std::size_t min_steps() const { return steps_per_coefficient * (p + d + q + 1); }
};

/// An ARIMA(p, d, q) model of the trend, refitted now and then to a window of it.
/// The paper fits once, at the start, and blames its errors on that.
class Autoregressive final : public OnlinePredictor {
 public:
  Autoregressive(Settings settings, HorizonSteps horizons)
      : settings_(settings),
        horizons_(horizons.begin(), horizons.end()),
        furthest_(std::ranges::max(horizons)),
        trends_(settings.window),
        series_(settings.window + furthest_),
        scratch_(settings.window) {}

  void learn(const Observation& now) override {
    trends_.push(now.trend);
    if (trends_.size() < settings_.min_steps()) return;
    if (steps_fitted_++ % settings_.refit == 0) {
      const auto x = differenced(trends_.size());
      model_ = settings_.by_yule_walker
                   ? fit_yule_walker(x, settings_.p)
                   : fit_css(x, settings_.p, settings_.q, settings_.d == 0, scratch_);
    }

    // Residuals depend on the whole window, but a pure autoregression needs only its lags.
    const auto past = differenced(settings_.q > 0 ? trends_.size() : settings_.p + settings_.d + 1);
    model_.residuals(past, scratch_);
    model_.extend({past.data(), past.size() + furthest_}, past.size(), scratch_);
    future_ = {past.data() + past.size(), furthest_};
    for (std::size_t order = settings_.d; order-- > 0;) {
      std::inclusive_scan(future_.begin(), future_.end(), future_.begin(), std::plus(),
                          newest_[order]);
    }
  }

  [[nodiscard]] double forecast(std::size_t horizon) const override {
    return steps_fitted_ > 0 ? future_[horizons_[horizon] - 1] : trends_.ago(0);
  }

  void reset() override {
    trends_.clear();
    steps_fitted_ = 0;
  }

 private:
  /// The last `steps` of the trend, differenced `d` times. Notes what is needed to undo that.
  std::span<double> differenced(std::size_t steps) {
    auto x = std::span(series_).first(steps);
    for (std::size_t t = 0; t < steps; ++t) x[t] = trends_.ago(steps - 1 - t);
    for (std::size_t order = 0; order < settings_.d; ++order) {
      newest_[order] = x.back();
      std::adjacent_difference(x.begin(), x.end(), x.begin());
      x = x.subspan(1);
    }
    return x;
  }

  Settings settings_;
  std::vector<std::size_t> horizons_;
  std::size_t furthest_;
  DelayLine<double> trends_;
  Arma model_;
  std::size_t steps_fitted_ = 0;

  std::vector<double> series_;  ///< the past, and then `future_`
  std::vector<double> scratch_;
  std::span<double> future_;
  std::array<double, max_differences> newest_{};  ///< the last value at each order of difference
};

std::unique_ptr<OnlinePredictor> make_refitted(Settings settings, Spec& spec,
                                               HorizonSteps horizons) {
  settings.window =
      spec.count("window", settings.min_steps(), OnlinePredictor::max_window).value_or(600);
  settings.refit = spec.count("refit", 1, OnlinePredictor::max_window).value_or(30);
  return std::make_unique<Autoregressive>(settings, horizons);
}

}  // namespace

/// `ar:p=16,d=0,window=600,refit=30`, fitted by the Yule-Walker equations.
std::unique_ptr<OnlinePredictor> make_ar(Spec& spec, HorizonSteps horizons) {
  return make_refitted({.p = spec.count("p", 1, Arma::max_order).value_or(16),
                        .d = spec.count("d", 0, max_differences).value_or(0),
                        .by_yule_walker = true},
                       spec, horizons);
}

/// `arima:p=1,d=1,q=1,window=600,refit=30`, fitted by conditional least squares.
std::unique_ptr<OnlinePredictor> make_arima(Spec& spec, HorizonSteps horizons) {
  return make_refitted({.p = spec.count("p", 0, max_css_coefficients / 2).value_or(1),
                        .d = spec.count("d", 0, max_differences).value_or(1),
                        .q = spec.count("q", 0, max_css_coefficients / 2).value_or(1)},
                       spec, horizons);
}

}  // namespace foreload
