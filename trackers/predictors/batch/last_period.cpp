#include <algorithm>
#include <optional>

#include "core/stats/change_points.hpp"
#include "core/stats/season.hpp"
#include "core/stats/summary.hpp"
#include "trackers/predictors/batch/gapless.hpp"
#include "trackers/predictors/batch/registry.hpp"

namespace foreload {
namespace {

using Values = std::vector<double>;

enum class Smoothing { none, exponential, segment_averages };

struct Settings {
  std::optional<Seconds> period;  ///< empty to find it
  Smoothing smoothing = Smoothing::none;
  double within = 1;  ///< the newest step's weight, in exponential smoothing within a period
  double across = 1;  ///< the newest period's weight; at 1, the others do not count
};

/// Last-period prediction, by Thio and Karunasekera: `forecast[t] = ES(S(x[t - L]), S(x[t - 2L]),
/// ...)`, where S smooths one period of length L, and ES is exponential smoothing across periods.
class LastPeriod final : public GaplessPredictor {
 public:
  explicit LastPeriod(Settings settings) : settings_(settings) {}

 private:
  [[nodiscard]] Curve extend(std::span<const double> x,
                             const ForecastRequest& request) const override {
    const std::size_t period = period_of(x, request);
    x = x.last(x.size() / period * period);

    Values profile = smoothed(x.first(period));
    Values errors;
    for (auto rest = x.subspan(period); !rest.empty(); rest = rest.subspan(period)) {
      const Values newer = smoothed(rest.first(period));
      for (std::size_t t = 0; t < period; ++t) {
        errors.push_back(rest[t] - profile[t]);
        profile[t] = std::lerp(profile[t], newer[t], settings_.across);
      }
    }
    if (errors.empty()) {
      const double mean = mean_of(x);
      for (const double value : x) errors.push_back(value - mean);
    }

    Values values(request.steps);
    for (std::size_t step = 0; step < values.size(); ++step) values[step] = profile[step % period];
    return with_bounds_from(values, std::move(errors), request.level);
  }

  /// In steps. With no whole period of history it is 1, which forecasts a level.
  [[nodiscard]] std::size_t period_of(std::span<const double> x,
                                      const ForecastRequest& request) const {
    const std::size_t period = settings_.period ? request.steps_in(*settings_.period)
                                                : find_season(x).value_or(Season{}).length;
    return period == 0 || period > x.size() ? 1 : period;
  }

  [[nodiscard]] Values smoothed(std::span<const double> period) const {
    Values smooth(period.begin(), period.end());
    if (settings_.smoothing == Smoothing::exponential) {
      for (std::size_t t = 1; t < smooth.size(); ++t)
        smooth[t] = std::lerp(smooth[t - 1], smooth[t], settings_.within);
    } else if (settings_.smoothing == Smoothing::segment_averages) {
      smooth.clear();
      for (const Segment& segment : find_segments(period))
        smooth.resize(segment.end, mean_of(segment.of(period)));
    }
    return smooth;
  }

  Settings settings_;
};

}  // namespace

/// `lpp:variant=segavg-es,period=1d`, with `alpha` for the variants that smooth exponentially.
std::unique_ptr<BatchPredictor> make_lpp(Spec& spec) {
  Settings settings;
  if (spec.text("period") != "auto") settings.period = period_in(spec);
  const std::string variant = spec.text("variant").value_or("segavg-es");
  if (variant == "es") {
    settings.smoothing = Smoothing::exponential;
    settings.within = spec.number("alpha", 0.001, 1).value_or(0.2);
  } else if (variant == "segavg" || variant == "segavg-es") {
    settings.smoothing = Smoothing::segment_averages;
    if (variant == "segavg-es") settings.across = spec.number("alpha", 0.001, 1).value_or(0.5);
  } else if (variant != "raw") {
    spec.reject("variant", "raw, es, segavg or segavg-es");
  }
  return std::make_unique<LastPeriod>(settings);
}

/// The same time yesterday, which is `lpp:variant=raw`.
std::unique_ptr<BatchPredictor> make_yesterday(Spec& /*spec*/) {
  return std::make_unique<LastPeriod>(Settings{std::chrono::days(1)});
}

}  // namespace foreload
