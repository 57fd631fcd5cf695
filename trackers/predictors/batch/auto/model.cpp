#include "trackers/predictors/batch/auto/model.hpp"

#include <fmt/core.h>

#include <map>
#include <numeric>

#include "trackers/predictors/batch/auto/local_time.hpp"
#include "trackers/predictors/batch/auto/monthly_jobs.hpp"
#include "trackers/predictors/batch/auto/network.hpp"

namespace foreload::batch_auto {
namespace {

/// The network takes this many steps at a time, which fit in the processor's cache.
constexpr std::size_t steps_at_once = 96;

/// Beyond this, a last value is too old for the rhythm to be worth counting on from it.
constexpr Index max_trailing_gap = 100'000;

/// One series, ready for the network. Its steps to come are local ones, counted from its last
/// value.
class PreparedSeries {
 public:
  PreparedSeries(std::span<const double> means, const ForecastRequest& request)
      : local_(means, request),
        monthly_(extract_monthly_jobs(local_.means, request.step, local_.end,
                                      std::ranges::max(local_.places) + 1)),
        history_(local_.means, request.step, local_.end),
        skipped_(std::min(history_.trailing_gap, max_trailing_gap)) {}

  [[nodiscard]] const History& history() const { return history_; }
  [[nodiscard]] bool is_constant() const { return !(history_.unit > 0); }

  /// The step to come that stands for this one of the question.
  [[nodiscard]] Index step_for(std::size_t asked) const {
    return skipped_ + static_cast<Index>(local_.places[asked]);
  }
  [[nodiscard]] Index first_step() const { return skipped_; }
  [[nodiscard]] Index end_step() const { return skipped_ + std::ssize(monthly_); }
  [[nodiscard]] double monthly_job_at(std::size_t asked) const {
    return monthly_[local_.places[asked]];
  }

  [[nodiscard]] Features features() const {
    Features features(history_, end_step());
    Array excess = Array::Zero(end_step());
    excess.tail(std::ssize(monthly_)) =
        (Eigen::Map<const Eigen::ArrayXd>(monthly_.data(), std::ssize(monthly_)) / history_.unit)
            .cast<float>();
    features.expect(excess);
    return features;
  }

 private:
  LocalSeries local_;
  std::vector<double> monthly_;
  History history_;
  Index skipped_;
};

/// Calls `use` with the mixture of each of the steps, in order. They are in units of the scale.
template <class Use>
void each_mixture(const Features& features, Target target, std::span<const Index> steps, Use use) {
  const MixingNetwork network = MixingNetwork::trained();
  const Eigen::MatrixXf series = network.read_series(features.series_input()).second;
  while (!steps.empty()) {
    const auto some = steps.first(std::min(steps.size(), steps_at_once));
    const StepInputs made = features.step_inputs(target, some);
    const Eigen::MatrixXf outputs = network.outputs(network.read_steps(series, made.inputs));
    for (Index i = 0; i < outputs.cols(); ++i) {
      use(MixingNetwork::mixture(outputs.col(i),
                                 MixingNetwork::record(features.series_input(), made, i),
                                 made.centres.col(i), made.spreads[i]));
    }
    steps = steps.subspan(some.size());
  }
}

/// Two corrections to a step's value, for where real series differ from generated ones. Their odd
/// days come back a week later less often. And a kernel far wider than the whole history stands for
/// a disaster, which has no place in everyday bounds.
Mixture restrained(Mixture mixture, const History& history, float scale, Index step) {
  constexpr float trust_in_one_week = 0.4F;
  constexpr float max_width = 0.8F;  // ranges of the history, at a lead as long as it
  if (history.size() / history.spans.week == 1) {
    mixture.weights(Candidates::weekly()) *= trust_in_one_week;
    mixture.weights /= mixture.weights.sum();
  }
  const float lead = static_cast<float>(step + 1) / static_cast<float>(history.size());
  const float limit = max_width * (0.1F + std::sqrt(lead)) / scale;
  mixture.below = mixture.below.min(limit);
  mixture.above = mixture.above.min(limit);
  return mixture;
}

/// Steps midway between those whose chances are known and far apart. The further ahead, the
/// coarser.
std::vector<Index> steps_between(const std::map<Index, double>& chances, Index first) {
  constexpr double min_rise = 0.03;
  constexpr Index parts_of_a_lead = 100;
  std::vector<Index> steps;
  double highest = 0;
  for (auto low = chances.begin(), high = std::next(low); high != chances.end(); low = high++) {
    highest = std::max(highest, low->second);
    if (high->second - highest > min_rise &&
        high->first - low->first > 1 + (low->first - first) / parts_of_a_lead)
      steps.push_back((low->first + high->first) / 2);
  }
  return steps;
}

}  // namespace

Curve forecast_series(std::span<const double> means, const ForecastRequest& request) {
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

  const Features features = series.features();
  std::vector<Index> steps(static_cast<std::size_t>(series.end_step() - series.first_step()));
  std::iota(steps.begin(), steps.end(), series.first_step());
  const auto tail = static_cast<float>((1 - request.level) / 2);
  const auto to_user = [&](float value) { return history.to_user(value * features.scale()); };
  Curve local;
  local.reserve(steps.size());
  float below = 0;
  float above = 0;
  each_mixture(features, Target::value, steps, [&](const Mixture& learnt) {
    const Mixture mixture = restrained(learnt, history, features.scale(), steps[local.size()]);
    Index heaviest = 0;
    mixture.weights.maxCoeff(&heaviest);
    const float median = mixture.quantile(0.5F, mixture.centres[heaviest]);
    below = std::max(0.0F, median - mixture.quantile(tail, median - below));
    above = std::max(0.0F, mixture.quantile(1 - tail, median + above) - median);
    local.push_back({to_user(median), to_user(median - below), to_user(median + above)});
  });
  for (std::size_t i = 0; i < curve.size(); ++i)
    curve[i] = local[static_cast<std::size_t>(series.step_for(i) - series.first_step())];
  return curve;
}

PeakForecast forecast_series_peak(std::span<const double> highs, double limit,
                                  const ForecastRequest& request) {
  const PreparedSeries series(highs, request);
  const History& history = series.history();
  PeakForecast peak{std::vector<double>(request.steps)};
  if (series.is_constant()) {
    for (std::size_t i = 0; i < request.steps; ++i) {
      peak.capacity_needed =
          std::max(peak.capacity_needed, history.last + series.monthly_job_at(i));
      peak.chances[i] = peak.capacity_needed >= limit ? 1 : 0;
    }
    return peak;
  }

  // The network is asked at leads that double, and then wherever the chance climbs.
  const Features features = series.features();
  const float threshold = history.from_user(limit) / features.scale();
  const Index last = series.end_step() - 1;
  std::vector<Index> steps;
  for (Index lead = 0; series.first_step() + lead < last; lead = 2 * lead + 1)
    steps.push_back(series.first_step() + lead);
  steps.push_back(last);
  std::map<Index, double> known;
  for (; !steps.empty(); steps = steps_between(known, series.first_step())) {
    auto step = steps.begin();
    each_mixture(features, Target::peak, steps, [&](const Mixture& mixture) {
      known[*step] = std::clamp(1.0 - mixture.chance_below(threshold), 0.0, 1.0);
      if (*step++ != last) return;
      const float needed = mixture.quantile(static_cast<float>(PeakForecast::chance_of_lasting), 0);
      peak.capacity_needed = history.to_user(needed * features.scale());
    });
  }

  double chance = 0;
  for (std::size_t i = 0; i < request.steps; ++i) {
    const auto high = known.lower_bound(series.step_for(i));
    const auto low = high == known.begin() ? high : std::prev(high);
    const double share = static_cast<double>(high->first - series.step_for(i)) /
                         static_cast<double>(std::max<Index>(1, high->first - low->first));
    peak.chances[i] = chance = std::max(chance, std::lerp(high->second, low->second, share));
  }
  return peak;
}

std::string describe_basis(std::span<const double> means, const ForecastRequest& request) {
  const PreparedSeries series(means, request);
  if (series.is_constant()) return "a value that has not changed";
  const Features features = series.features();
  PerKernel weights = PerKernel::Zero();
  PerKernel centres = PerKernel::Zero();
  const Index span = series.end_step() - series.first_step();
  std::vector<Index> steps(static_cast<std::size_t>(std::min<Index>(span, 200)));
  for (std::size_t i = 0; i < steps.size(); ++i)
    steps[i] = series.first_step() + static_cast<Index>(i) * span / std::ssize(steps);
  float median = 0;
  double total = 0;
  each_mixture(features, Target::value, steps, [&](const Mixture& mixture) {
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
