#include "trackers/predictors/batch/auto/model.hpp"

#include <fmt/core.h>

#include <numeric>

#include "core/stats/summary.hpp"
#include "trackers/predictors/batch/auto/mixture_head.hpp"
#include "trackers/predictors/batch/auto/prepared_series.hpp"

namespace foreload::batch_auto {
namespace {

/// The network takes this many steps at a time, which fit in the processor's cache.
constexpr std::size_t steps_at_once = 96;

Features features_of(const PreparedSeries& series) {
  Features features(series.history(), series.end_step());
  features.expect(series.monthly_jobs());
  return features;
}

/// Calls `use` with the mixture of each of the steps, in order. They are in units of the scale.
template <class Use>
void each_mixture(const Features& features, std::span<const Index> steps, Use use) {
  const Network network(MixtureHead::layers(), value_weights());
  const Eigen::MatrixXf summary = network.read_series(features.series_input()).second;
  while (!steps.empty()) {
    const auto some = steps.first(std::min(steps.size(), steps_at_once));
    const StepInputs made = features.step_inputs(some);
    const Eigen::MatrixXf outputs = network.outputs(network.read_steps(summary, made.inputs));
    for (Index i = 0; i < outputs.cols(); ++i) {
      use(MixtureHead::mixture(outputs.col(i),
                               MixtureHead::record(features.series_input(), made, i),
                               made.centres.col(i), made.spreads[i]));
    }
    steps = steps.subspan(some.size());
  }
}

Curve forecast_upright(std::span<const double> means, const ForecastRequest& request) {
  const PreparedSeries series(means, request);
  const History& history = series.history();
  Curve curve(request.steps);
  if (series.is_constant()) {
    for (std::size_t i = 0; i < curve.size(); ++i) {
      const double value = history.last + series.monthly_job_at(i);
      curve[i] = {value, value, value};
    }
    return curve;
  }

  const Features features = features_of(series);
  std::vector<Index> steps(static_cast<std::size_t>(series.end_step() - series.first_step()));
  std::iota(steps.begin(), steps.end(), series.first_step());
  const auto tail = static_cast<float>((1 - request.level) / 2);
  const auto to_user = [&](float value) { return history.to_user(value * features.scale()); };
  Curve local;
  local.reserve(steps.size());
  float below = 0;
  float above = 0;
  each_mixture(features, steps, [&](const Mixture& mixture) {
    Index heaviest = 0;
    mixture.weights.maxCoeff(&heaviest);
    const float median = mixture.quantile(0.5F, mixture.centres[heaviest]);
    below = std::max(0.0F, median - mixture.quantile(tail, median - below));
    above = std::max(0.0F, mixture.quantile(1 - tail, median + above) - median);
    // The kernels blur a value that is held exactly, so a bound can stop just short of it. The
    // last value is 0.
    const float blur = 0.02F * (below + above);
    const float lower = median - below;
    const float upper = median + above;
    local.push_back({to_user(median), to_user(lower < blur ? std::min(lower, 0.0F) : lower),
                     to_user(upper > -blur ? std::max(upper, 0.0F) : upper)});
  });
  for (std::size_t i = 0; i < curve.size(); ++i)
    curve[i] = local[static_cast<std::size_t>(series.step_for(i) - series.first_step())];
  return curve;
}

}  // namespace

// The model knows that bursts go away from 0, so a series that lies below 0 is turned over.
Curve forecast_series(std::span<const double> means, const ForecastRequest& request) {
  if (mean_of(means) >= 0) return forecast_upright(means, request);
  Means opposite(means.size());
  std::ranges::transform(means, opposite.begin(), std::negate());
  Curve curve = forecast_upright(opposite, request);
  for (Estimate& each : curve) each = {-each.value, -each.upper, -each.lower};
  return curve;
}

std::string describe_basis(std::span<const double> means, const ForecastRequest& request) {
  const PreparedSeries series(means, request);
  if (series.is_constant()) return "a value that has not changed";
  const Features features = features_of(series);
  PerKernel weights = PerKernel::Zero();
  PerKernel centres = PerKernel::Zero();
  const Index span = series.end_step() - series.first_step();
  std::vector<Index> steps(static_cast<std::size_t>(std::min<Index>(span, 200)));
  for (std::size_t i = 0; i < steps.size(); ++i)
    steps[i] = series.first_step() + static_cast<Index>(i) * span / std::ssize(steps);
  float median = 0;
  double total = 0;
  each_mixture(features, steps, [&](const Mixture& mixture) {
    centres += mixture.centres;
    total += median = mixture.quantile(0.5F, median);
    // The steps at which something happens count the most.
    weights += mixture.weights * (1 + std::abs(median));
  });

  const Basis basis = features.candidates().basis_of(weights.head<Candidates::count>());
  const auto count = static_cast<double>(steps.size());
  const auto mean_in_user_units = [&](double sum) {
    return series.history().to_user(static_cast<float>(sum / count) * features.scale());
  };
  const double change = mean_in_user_units(total) / mean_in_user_units(centres[basis.plain]) - 1;
  const bool visible = std::abs(change) >= 0.015 && std::abs(change) < 10;
  return fmt::format(
      "{} {}{}", basis.share >= 0.5F ? "mostly" : "chiefly", basis.words,
      visible ? fmt::format(", {:.0f}% {}", 100 * std::abs(change), change > 0 ? "higher" : "lower")
              : "");
}

}  // namespace foreload::batch_auto
