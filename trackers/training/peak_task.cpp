#include "trackers/predictors/batch/auto/peak/head.hpp"
#include "trackers/training/sampled_series.hpp"
#include "trackers/training/task.hpp"

namespace foreload::training {
namespace {

using batch_auto::PeakGuesses;
using batch_auto::PeakLead;
using batch_auto::PeakQuantiles;

Sizes sizes_for_months(Random& random) {
  const bool is_daily = random.chance(0.26);
  const double past = is_daily
                          ? random.one_of({random.log_uniform(7, 224), random.uniform(20, 100)})
                          : random.one_of({random.log_uniform(1.5, 56), random.uniform(14, 56)});
  const double ahead = is_daily ? random.one_of({60, 120, 120, 200})
                                : random.one_of({10, 30, 30, 60, batch_auto::max_trained_days});
  Sizes sizes = Sizes::in_days(is_daily ? 86400 : 3600, past, std::min(10 * past, ahead),
                               is_daily ? 0.85 : 0.42);
  sizes.topic = Topic::months;
  return sizes;
}

// Among eventful series, it would see too few that have done one thing for weeks.
Sizes sizes_for_rare_peaks(Random& random) {
  using enum Topic;
  const Topic topic =
      random.pick({uploads,       uploads,       uploads, uploads,     steady_growth, steady_growth,
                   steady_growth, steady_growth, job,     growing_job, growing_job,   growing_job,
                   import,        import,        import,  import,      new_fill,      new_fill,
                   scratch_file,  plain,         plain,   plain,       plain_inflow});
  if (topic == plain || topic == plain_inflow) {
    const double days = random.log_uniform(1.5, 42);
    Sizes sizes = Sizes::in_days(days < 7 && random.chance(0.3) ? 300 : 3600, days, 7, 1);
    sizes.topic = topic;
    return sizes;
  }
  const bool is_fine = random.chance(topic == import ? 0.5 : topic == growing_job ? 0.25 : 0);
  Sizes sizes = Sizes::about(topic, is_fine ? 300 : 3600, random);
  sizes.parts = topic == import && sizes.step_seconds == 3600 ? 4 : 1;
  return sizes;
}

Sizes sizes_for_peaks(Random& random) {
  if (random.chance(0.48)) return sizes_for_months(random);
  if (random.chance(0.7)) return sizes_for_rare_peaks(random);
  const double kind = random.uniform();
  if (kind < 0.12) return Sizes::daily(random);
  if (kind < 0.16) return Sizes::fast(random);
  if (kind < 0.45) {  // steps under an hour are mostly asked about the first day
    const double step = 60 * random.one_of({2, 5, 5, 5, 5, 5, 10, 15, 30});
    const double days = random.one_of(
        {random.log_uniform(0.02, 0.5), random.log_uniform(0.5, 15), random.uniform(1, 15)});
    return Sizes::in_days(step, days, random.one_of({1, 1, 1, 7}), 0.7);
  }
  const double days = random.one_of(
      {random.log_uniform(0.3, 14), random.uniform(2, 14), random.uniform(14, 56), 21, 28});
  const double step = 3600 * (random.chance(0.95) ? 1 : random.one_of({2, 6}));
  const double ahead = random.one_of({7, 7, 7, 7, 14, 30, 30, batch_auto::max_trained_days});
  // Over more than a few days, `load` has wilder peaks than real ones.
  Sizes sizes = Sizes::in_days(step, days, std::min(10 * days, ahead), days > 5 ? 1 : 0.4);
  sizes.parts = sizes.ahead <= 168 && random.chance(0.5) ? 3 : 1;
  return sizes;
}

class PeakExample final : public Example {
 public:
  PeakExample(Random& random, Sizes (*choose_sizes)(Random&)) {
    const auto [history, future] = SampledSeries::make(random, choose_sizes);
    const batch_auto::PeakFeatures features(history);
    series_input_ = features.series_input();
    const auto ahead = static_cast<double>(future.size());
    for (Index i = 0; i < lead_count; ++i) {
      const double place =
          i % 3 == 0 ? random.log_uniform(1, ahead + 1) : random.uniform(1, ahead + 1);
      const auto steps = std::min(static_cast<Index>(place), future.size());
      const PeakLead lead = features.lead(steps);
      inputs_.col(i) = lead.input;
      outcomes_[i] = lead.in_spreads(future.head(steps).maxCoeff());
    }
  }

  [[nodiscard]] const Eigen::VectorXf& series_input() const override { return series_input_; }
  [[nodiscard]] const Eigen::MatrixXf& step_inputs() const override { return inputs_; }

  // The quantiles' pinball loss, on a scale that is linear for a few spreads and logarithmic
  // beyond, so that no wild outcome can outweigh the rest.
  double loss(Index step, const Eigen::Ref<const Eigen::VectorXf>& outputs,
              Eigen::Ref<Eigen::VectorXf> by_output) const override {
    constexpr float linear_spreads = 4;
    constexpr Index count = PeakQuantiles::count;
    constexpr Index median = PeakQuantiles::median;
    using PerQuantile = Eigen::Array<float, count, 1>;
    const PeakQuantiles made(outputs, inputs_.col(step));
    const Eigen::Map<const PerQuantile> shares(PeakQuantiles::shares.data());
    const PerQuantile places = made.places / linear_spreads;
    const PerQuantile misses =
        batch_auto::compressed(places) - std::asinh(outcomes_[step] / linear_spreads);
    // With these weights, each quantile's gradient has the same variance.
    PerQuantile slopes =
        ((misses > 0).cast<float>() - shares) / (shares * (1 - shares)).sqrt() / count;
    const float pinball = linear_spreads * (slopes * misses).sum();

    // As in a Laplace likelihood, the network says how large a loss it expects, and the loss counts
    // in those units. Otherwise it would learn little from the series that can be forecast closely.
    const float difficulty = std::tanh(outputs[PeakQuantiles::difficulty_at] / 4);
    const float weight = std::exp(-2 * difficulty);
    by_output[PeakQuantiles::difficulty_at] =
        (1 - 2 * weight * pinball) * (1 - difficulty * difficulty) / 4;
    slopes *= weight;

    // A gap moves every quantile beyond it, and the median moves them all.
    slopes /= (1 + places.square()).sqrt();
    for (Index i = count - 2; i >= median; --i) slopes[i] += slopes[i + 1];
    for (Index i = 1; i <= median; ++i) slopes[i] += slopes[i - 1];
    const float by_median = slopes[median];
    slopes.head<median>() *= -1;
    for (const Index inner : {median - 1, median + 1})
      slopes[inner] += by_median * PeakQuantiles::max_shift * made.shift;
    slopes[median] *= PeakQuantiles::max_shift * (1 - made.shift * made.shift);
    by_output.segment<count>(PeakQuantiles::gaps_at) = slopes * made.gaps;
    by_output.head<PeakGuesses::count>() =
        by_median * std::cosh(made.centre) * made.weights *
        (inputs_.col(step).head<PeakGuesses::count>().array() - made.centre);
    return weight * pinball + difficulty;
  }

 private:
  static constexpr Index lead_count = 9;

  Eigen::VectorXf series_input_;
  Eigen::MatrixXf inputs_{PeakLead::input_size, lead_count};
  Eigen::Array<float, lead_count, 1> outcomes_;
};

}  // namespace

Task peak_task() {
  return {PeakQuantiles::layers(), {{example_of<PeakExample, sizes_for_peaks>, 260, 3e-3F}}, true};
}

}  // namespace foreload::training
