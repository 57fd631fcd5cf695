#include "trackers/predictors/batch/auto/peak/head.hpp"
#include "trackers/training/sampled_series.hpp"
#include "trackers/training/task.hpp"

namespace foreload::training {
namespace {

using batch_auto::PeakGuesses;
using batch_auto::PeakLead;
using batch_auto::PeakQuantiles;

// Steps under an hour are mostly asked about the first day.
Sizes sizes_for_peaks(Random& random) {
  using enum Topic;
  if (random.chance(0.34)) {
    const Topic topic = random.pick({growth, growth, steady_growth, steady_growth, steady_growth,
                                     steady_growth, steady_growth, steps, steps, steps, steps,
                                     steps, job, job, import, import, new_fill, scratch_file});
    Sizes sizes = Sizes::about(topic, topic == import && random.chance(0.3) ? 300 : 3600, random);
    sizes.parts = topic == import && sizes.step_seconds == 3600 ? 4 : 1;
    return sizes;
  }
  const double kind = random.uniform();
  if (kind < 0.27) return Sizes::daily(random);
  if (kind < 0.29) return Sizes::fast(random);
  if (kind < 0.41) {
    const double step = 60 * random.one_of({2, 5, 5, 5, 5, 5, 10, 15, 30});
    const double days = random.one_of(
        {random.log_uniform(0.02, 0.5), random.log_uniform(0.5, 15), random.uniform(1, 15)});
    return Sizes::in_days(step, days, random.one_of({1, 1, 1, 7}), 0.7);
  }
  const double days = random.one_of(
      {random.log_uniform(0.3, 14), random.uniform(2, 14), random.uniform(14, 56), 21, 28});
  Sizes sizes = Sizes::in_days(
      3600 * (random.chance(0.95) ? 1 : random.one_of({2, 6})), days,
      std::min(10 * days, random.one_of({7, 7, 30, 30, 60, batch_auto::max_trained_days})), 0.35);
  sizes.parts = sizes.ahead <= 168 && random.chance(0.5) ? 3 : 1;
  return sizes;
}

// Among eventful series, it sees too few disks that have done one thing for weeks.
Sizes sizes_for_finishing_peaks(Random& random) {
  if (random.chance(0.75)) return sizes_for_peaks(random);
  Sizes sizes = Sizes::in_days(3600, random.uniform(2, 42), 7, 1);
  sizes.topic = random.pick({Topic::plain, Topic::plain_inflow, Topic::import});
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
    return pinball;
  }

 private:
  static constexpr Index lead_count = 9;

  Eigen::VectorXf series_input_;
  Eigen::MatrixXf inputs_{PeakLead::input_size, lead_count};
  Eigen::Array<float, lead_count, 1> outcomes_;
};

}  // namespace

Task peak_task() {
  return {PeakQuantiles::layers(),
          {{example_of<PeakExample, sizes_for_peaks>, 140, 3e-3F},
           {example_of<PeakExample, sizes_for_finishing_peaks>, 40, 6e-4F}},
          true};
}

}  // namespace foreload::training
