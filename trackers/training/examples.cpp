#include "trackers/training/examples.hpp"

#include <algorithm>

namespace foreload::training {
namespace {

using batch_auto::Target;

/// The lengths of one series and of its steps.
struct Sizes {
  double step_seconds = 0;
  double day = 0;  ///< in steps; for daily steps, the generator's days are weeks
  Index now = 0;
  Index ahead = 0;
  double stock_share = 0;
};

Sizes choose_sizes(Random& random) {
  const double kind = random.uniform();
  Sizes sizes;
  if (kind < 0.12) {
    sizes = {.step_seconds = 86400, .day = 7, .stock_share = 0.8};
  } else if (kind < 0.19) {
    const double step = random.log_uniform(1, 60);
    return {step, 86400 / step, static_cast<Index>(random.log_uniform(8, 3000)),
            static_cast<Index>(random.log_uniform(4, 1000)), 0.1};
  } else {
    const double step = kind < 0.47  ? 3600
                        : kind < 0.6 ? 1200
                        : kind < 0.9 ? 300
                                     : 60 * random.one_of({2, 7, 10, 15, 15, 15, 30, 30, 120, 360});
    sizes = {.step_seconds = step,
             .day = 86400 / step,
             .stock_share = step == 300    ? 0.6
                            : step == 3600 ? 0.4
                                           : 0.25};
  }
  const double days = random.one_of(
      {random.log_uniform(1.2, 10), random.log_uniform(2, 50), random.log_uniform(2, 50), 7, 21});
  sizes.now = static_cast<Index>(
      random.chance(0.3) ? random.log_uniform(std::max(3.0, sizes.day / 24), 4 * sizes.day)
                         : days * sizes.day);
  const double days_ahead =
      sizes.day <= 72 && random.chance(0.1) ? 30 : random.one_of({1, 1, 3, 7, 7});
  sizes.ahead = static_cast<Index>(days_ahead * sizes.day);
  return sizes;
}

/// A coming step at whose time of day the last day was far from its median. Short jobs fill so few
/// steps that even picks would hardly teach them. Only the past is read, so this adds no bias.
Index unusual_step(Random& random, const batch_auto::History& history, Index ahead) {
  const batch_auto::ArrayView day = batch_auto::newest(history.x, history.spans.day);
  const batch_auto::Array weights = (day - batch_auto::rough_median(day)).square().square();
  auto left = static_cast<float>(random.uniform()) * weights.sum();
  Index phase = 0;
  while (phase + 1 < day.size() && (left -= weights[phase]) > 0) ++phase;
  const Index days_ahead = random.below(1 + (ahead - 1) / history.spans.day);
  return (phase + history.spans.day - day.size() + days_ahead * history.spans.day) % ahead;
}

/// Mostly spread evenly, some crowded at the start, and some unusual.
std::vector<Index> choose_steps(Random& random, const batch_auto::History& history, Index count,
                                Index ahead) {
  std::vector<Index> steps(static_cast<std::size_t>(count));
  for (Index& step : steps) {
    const double kind = random.uniform();
    if (kind < 0.55) {
      step = random.below(ahead);
    } else if (kind < 0.75) {
      step = static_cast<Index>(random.log_uniform(1, static_cast<double>(ahead))) - 1;
    } else {
      step = unusual_step(random, history, ahead);
    }
  }
  std::ranges::sort(steps);
  return steps;
}

void add_gaps(Random& random, std::span<double> past, double day) {
  const double missing = random.chance(0.5) ? random.log_uniform(0.01, 0.4) : 0;
  for (double& value : past.first(past.size() - 1)) value = random.chance(missing) ? NAN : value;
  for (long count = random.poisson(1); count > 0; --count) {
    const auto start = static_cast<std::size_t>(random.below(std::ssize(past) - 1));
    const auto length = static_cast<std::size_t>(random.log_uniform(1, 2 * day));
    std::ranges::fill(past.subspan(start, std::min(length, past.size() - 1 - start)), NAN);
  }
}

std::optional<Example> try_example(Random& random) {
  const Sizes sizes = choose_sizes(random);
  const double first_day = std::floor(random.uniform(0, 7) * sizes.day) / sizes.day;
  Generator generator(random, sizes.now + sizes.ahead, sizes.now, sizes.day, first_day);
  Series x = random.chance(sizes.stock_share) ? generator.stock() : generator.load();
  if (random.chance(0.02)) x = -x;
  const std::span past(x.data(), static_cast<std::size_t>(sizes.now));
  if (random.chance(0.15)) add_gaps(random, past, sizes.day);

  constexpr double monday = 4 * 86400;
  const batch_auto::History history(
      past, Seconds(sizes.step_seconds),
      monday + 86400 * first_day + static_cast<double>(sizes.now) * sizes.step_seconds);
  if (!(history.unit > 0)) return std::nullopt;
  const batch_auto::Features features(history, sizes.ahead);

  Example example{features.series_input()};
  Index column = 0;
  for (const auto& [target, count] :
       {std::pair(Target::value, values_per_example), std::pair(Target::peak, peaks_per_example)}) {
    const std::vector<Index> steps = choose_steps(random, history, count, sizes.ahead);
    const batch_auto::StepInputs inputs = features.step_inputs(target, steps);
    example.steps.centres.middleCols(column, count) = inputs.centres;
    example.steps.spreads.segment(column, count) = inputs.spreads;
    example.steps.records.middleCols(column, count) = inputs.records;
    example.steps.inputs.middleCols(column, count) = inputs.inputs;
    for (const Index step : steps) {
      const double outcome =
          target == Target::value ? x[sizes.now + step] : x.segment(sizes.now, step + 1).maxCoeff();
      example.outcomes[column++] = std::clamp(history.from_user(outcome) / features.scale(),
                                              -batch_auto::max_value, batch_auto::max_value);
    }
  }
  return example;
}

}  // namespace

Example make_example(std::uint64_t seed) {
  Random random(seed);
  while (true) {
    if (auto example = try_example(random)) return std::move(*example);
  }
}

}  // namespace foreload::training
