#include <algorithm>
#include <optional>

#include "core/stats/holt_winters.hpp"
#include "core/stats/least_squares.hpp"
#include "core/stats/summary.hpp"
#include "trackers/predictors/batch/gapless.hpp"
#include "trackers/predictors/batch/registry.hpp"

namespace foreload {
namespace {

/// `level += alpha * (x - level)`, and the forecast is the last level. Unless it is given, `alpha`
/// is the one with the least squared one-step error.
Curve smooth_level(std::span<const double> x, const ForecastRequest& request,
                   std::optional<double> given_alpha) {
  double level = 0;
  const auto errors_at = [&](std::span<const double> alpha) {
    std::vector<double> errors(x.size() - 1);
    level = x.front();
    for (std::size_t t = 1; t < x.size(); ++t) {
      errors[t - 1] = x[t] - level;
      level += alpha.front() * errors[t - 1];
    }
    return errors;
  };
  const auto alpha =
      given_alpha ? std::vector{*given_alpha} : minimise_squares(errors_at, {0.3}, {0, 1});
  const double variance = variance_of(errors_at(alpha));

  std::vector<double> errors(request.steps);
  for (std::size_t step = 0; step < errors.size(); ++step)
    errors[step] = std::sqrt(variance * (1 + static_cast<double>(step) * alpha[0] * alpha[0]));
  return with_normal_bounds(std::vector(request.steps, level), errors, request.level);
}

class Level final : public GaplessPredictor {
 public:
  explicit Level(std::optional<double> alpha) : alpha_(alpha) {}

 private:
  [[nodiscard]] Curve extend(std::span<const double> x,
                             const ForecastRequest& request) const override {
    return smooth_level(x, request, alpha_);
  }

  std::optional<double> alpha_;
};

/// The season multiplies, as in the paper, unless the series touches 0.
class LevelSlopeAndSeason final : public GaplessPredictor {
 public:
  LevelSlopeAndSeason(Seconds period, bool always_adds)
      : period_(period), always_adds_(always_adds) {}

 private:
  [[nodiscard]] Curve extend(std::span<const double> x,
                             const ForecastRequest& request) const override {
    const std::size_t period = request.steps_in(period_);
    if (period < 2 || x.size() < 2 * period) return smooth_level(x, request, std::nullopt);
    const bool adds = always_adds_ || std::ranges::min(x) <= 0;
    const HoltWinters model(x, period,
                            adds ? HoltWinters::Kind::additive : HoltWinters::Kind::multiplicative);
    return with_normal_bounds(model.forecast(request.steps), model.standard_errors(request.steps),
                              request.level);
  }

  Seconds period_;
  bool always_adds_;
};

}  // namespace

/// `es`, or `es:alpha=0.2`.
std::unique_ptr<BatchPredictor> make_es(Spec& spec) {
  return std::make_unique<Level>(spec.number("alpha", 0, 1));
}

/// `holt-winters:period=1d,season=multiplicative`.
std::unique_ptr<BatchPredictor> make_holt_winters(Spec& spec) {
  const Seconds period = period_in(spec);
  const std::string season = spec.text("season").value_or("multiplicative");
  if (season != "multiplicative" && season != "additive")
    spec.reject("season", "multiplicative or additive");
  return std::make_unique<LevelSlopeAndSeason>(period, season == "additive");
}

}  // namespace foreload
