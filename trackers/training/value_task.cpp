#include <algorithm>

#include "trackers/training/mixture_loss.hpp"
#include "trackers/training/sampled_series.hpp"
#include "trackers/training/task.hpp"

namespace foreload::training {
namespace {

Sizes sizes_about_a_topic(Random& random) {
  using enum Topic;
  const Topic topic = random.pick({holiday, holiday, change_of_work, change_of_work, job, walk,
                                   new_fill, scratch_file, scratch_file});
  return Sizes::about(topic, random.chance(topic == holiday ? 0.85 : 0.55) ? 3600 : 300, random);
}

Sizes sizes_for_values(Random& random) {
  if (random.chance(0.02)) return Sizes::about(Topic::growth, 3600, random);
  if (random.chance(0.24)) return sizes_about_a_topic(random);
  const double kind = random.uniform();
  if (kind < 0.2) return Sizes::daily(random);
  if (kind < 0.26) return Sizes::fast(random);
  const double step = kind < 0.56   ? 3600
                      : kind < 0.7  ? 1200
                      : kind < 0.92 ? 300
                                    : 60 * random.one_of({2, 7, 10, 15, 15, 15, 30, 30, 120, 360});
  const double stock_share = step == 300 ? 0.5 : step == 3600 ? 0.4 : 0.15;
  if (step >= 900 && random.chance(step >= 3600 ? 0.1 : 0.04)) {
    return Sizes::in_days(step, random.one_of({random.log_uniform(4, 56), random.uniform(14, 56)}),
                          random.one_of({30, 60, batch_auto::max_trained_days}), stock_share);
  }
  const double most_days = step < 900 ? 35 : 56;
  const double days =
      random.chance(0.4)
          ? random.one_of({random.log_uniform(1.0 / 24, 4), random.uniform(1, 4)})
          : random.one_of({random.log_uniform(1.2, 10), random.log_uniform(2, most_days),
                           random.uniform(7, most_days), 7, 7, step < 900 ? 14.0 : 21.0});
  return Sizes::in_days(step, days, random.one_of({1, 1, 3, days < 7 ? 3.0 : 7.0, 7}), stock_share);
}

// Among eventful series the network learns to doubt even the plainest pattern, and it sees few
// disks.
Sizes sizes_for_finishing(Random& random) {
  const double kind = random.uniform();
  if (kind < 0.25) return Sizes::about(Topic::plain, random.chance(0.6) ? 3600 : 300, random);
  if (kind > 0.45) return sizes_for_values(random);
  Sizes sizes = Sizes::daily(random);
  sizes.ahead = 30;
  return sizes;
}

/// A coming step whose place in the cycle has much weight. `weights` end with the last step.
Index weighted_step(Random& random, const batch_auto::Array& weights, Index period, Index ahead) {
  auto left = static_cast<float>(random.uniform()) * weights.sum();
  Index phase = 0;
  while (phase + 1 < weights.size() && (left -= weights[phase]) > 0) ++phase;
  const Index cycles_ahead = random.below(1 + (ahead - 1) / period);
  return (phase + period - weights.size() + cycles_ahead * period) % ahead;
}

/// Mostly spread evenly, some crowded at the start, and some at the times when the last day or week
/// was unusual. Short jobs and holidays fill so few steps that even picks would hardly teach them.
/// Only the past is read, so this adds no bias.
std::vector<Index> choose_steps(Random& random, const batch_auto::History& history, Index count,
                                Index ahead) {
  using batch_auto::newest;
  const auto [hour, day, week, are_real] = history.spans;
  const batch_auto::Array& x = history.x;
  const batch_auto::Array of_day =
      (newest(x, day) - batch_auto::rough_median(newest(x, day))).square().square();
  const Index compared = ahead >= week ? std::clamp<Index>(x.size() - week, 0, week) : 0;
  const batch_auto::Array of_week =
      (x.tail(compared) - newest(x, compared + week).head(compared)).square();

  std::vector<Index> steps(static_cast<std::size_t>(count));
  for (Index& step : steps) {
    const double kind = random.uniform();
    if (kind < 0.5) {
      step = random.below(ahead);
    } else if (kind < 0.7) {
      step = static_cast<Index>(random.log_uniform(1, static_cast<double>(ahead))) - 1;
    } else if (kind < 0.85 && compared > 0) {
      step = weighted_step(random, of_week, week, ahead);
    } else {
      step = weighted_step(random, of_day, day, ahead);
    }
  }
  std::ranges::sort(steps);
  return steps;
}

class ValueExample final : public Example {
 public:
  ValueExample(Random& random, Sizes (*choose_sizes)(Random&)) {
    const auto [history, future] = SampledSeries::make(random, choose_sizes);
    const batch_auto::Features features(history, future.size());
    const std::vector<Index> steps = choose_steps(random, history, step_count, future.size());
    series_input_ = features.series_input();
    steps_ = features.step_inputs(steps);
    outcomes_ =
        (future(steps) / features.scale()).min(batch_auto::max_value).max(-batch_auto::max_value);

    // The thresholds are spread from the middle of the kernels to far outside, on either side.
    for (Index step = 0; step < step_count; ++step) {
      const float middle = batch_auto::rough_median(steps_.centres.col(step));
      for (double side = -1; float& threshold : thresholds_.col(step)) {
        threshold = middle + steps_.spreads[step] *
                                 static_cast<float>(side * std::sinh(random.uniform(0, 3.5)));
        side = -side;
      }
    }
  }

  [[nodiscard]] const Eigen::VectorXf& series_input() const override { return series_input_; }
  [[nodiscard]] const Eigen::MatrixXf& step_inputs() const override { return steps_.inputs; }

  double loss(Index step, const Eigen::Ref<const Eigen::VectorXf>& outputs,
              Eigen::Ref<Eigen::VectorXf> by_output) const override {
    using batch_auto::MixtureHead;
    constexpr float threshold_weight = 1;
    const MixtureHead::Record record = MixtureHead::record(series_input_, steps_, step);
    const batch_auto::Mixture mixture =
        MixtureHead::mixture(outputs, record, steps_.centres.col(step), steps_.spreads[step]);
    MixtureLoss found;
    found.add_density(mixture, outcomes_[step]);
    for (const float threshold : thresholds_.col(step))
      found.add_threshold(mixture, threshold, outcomes_[step], threshold_weight);
    return found.finish(outputs, record, by_output);
  }

 private:
  static constexpr Index step_count = 14;

  Eigen::VectorXf series_input_;
  batch_auto::StepInputs steps_{0};
  batch_auto::Array outcomes_;
  Eigen::Array<float, 2, step_count> thresholds_;
};

}  // namespace

Task value_task() {
  return {batch_auto::MixtureHead::layers(),
          {{example_of<ValueExample, sizes_for_values>, 170, 3e-3F},
           {example_of<ValueExample, sizes_for_finishing>, 30, 6e-4F}},
          false};
}

}  // namespace foreload::training
