#include "trackers/training/sampled_series.hpp"

#include <algorithm>

namespace foreload::training {
namespace {

Series series_about(Topic topic, bool is_stock, Generator& generator) {
  switch (topic) {
    case Topic::plain:
    case Topic::plain_inflow: return is_stock ? generator.plain_stock() : generator.plain_load();
    case Topic::months:
    case Topic::uploads:
    case Topic::steady_growth: return is_stock ? generator.storage() : generator.service();
    default: return is_stock ? generator.stock() : generator.load();
  }
}

Series generate(Random& random, const Sizes& sizes, double first_day) {
  const Index steps = sizes.now + sizes.ahead;
  Generator generator(random, sizes.parts * steps, sizes.parts * sizes.now,
                      static_cast<double>(sizes.parts) * sizes.day(), first_day, sizes.topic);
  const bool is_stock = random.chance(sizes.stock_share);
  Series x = series_about(sizes.topic, is_stock, generator);
  if (sizes.parts == 1) return x;
  const auto parts = x.reshaped(sizes.parts, steps);
  if (sizes.day() > 1 || random.chance(0.4)) return parts.colwise().maxCoeff();
  return is_stock ? Series(parts.row(0)) : Series(parts.colwise().mean());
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

}  // namespace

Sizes Sizes::in_days(double step_seconds, double past, double ahead, double stock_share) {
  const double day = 86400 / step_seconds;
  return {step_seconds, std::max<Index>(3, static_cast<Index>(past * day)),
          static_cast<Index>(ahead * day), stock_share};
}

Sizes Sizes::daily(Random& random) {
  const double past =
      random.one_of({random.log_uniform(3, 40), random.log_uniform(14, 224), 28, 90});
  Sizes sizes = in_days(86400, past, random.one_of({30, 60, 120, 200}), 0.8);
  sizes.parts = 4;
  if (random.chance(0.3)) {
    sizes.topic = Topic::steps;
    sizes.stock_share = 1;
  }
  return sizes;
}

Sizes Sizes::about(Topic topic, double step_seconds, Random& random) {
  const auto sized = [&](double least_days, double most_days, double ahead, double stock_share) {
    Sizes sizes = in_days(step_seconds, random.uniform(least_days, most_days), ahead, stock_share);
    sizes.topic = topic;
    return sizes;
  };
  const double weeks_seen = step_seconds < 900 ? 3 : 6;
  switch (topic) {
    case Topic::holiday: return sized(8, 7 * weeks_seen, 7, 0);
    case Topic::change_of_work: return sized(4, 10, random.one_of({1, 1, 3}), 0);
    case Topic::job:
      return sized(1.2, random.one_of({4, 9, 7 * weeks_seen}), random.one_of({1, 1, 7}), 0);
    case Topic::growing_job:
      return sized(4, random.one_of({9, 9, 7 * weeks_seen}), random.one_of({3, 7, 14}), 0);
    case Topic::growth:
    case Topic::steady_growth:
      return sized(14, 56, random.one_of({30, 60, batch_auto::max_trained_days}), 0);
    case Topic::walk: return sized(0.3, 3, 1, 0);
    case Topic::new_fill: return sized(2, 9, 3, 1);
    case Topic::import: return sized(2, 7 * weeks_seen, 7, 1);
    case Topic::scratch_file: return sized(1.5, 4, 3, 1);
    case Topic::uploads: return sized(21, 56, random.one_of({60, batch_auto::max_trained_days}), 1);
    case Topic::plain:
      if (random.chance(0.45))
        return sized(2, random.one_of({9, 7 * weeks_seen, 7 * weeks_seen}),
                     random.one_of({1, 7, 7}), 0);
      return random.chance(0.15) ? sized(0.15, 0.5, 3, 1)
                                 : sized(1, random.one_of({4, 4, 10}), 3, 1);
    case Topic::plain_inflow:
    case Topic::steps:
    case Topic::months:
    case Topic::none: break;
  }
  return sized(1, 7, 7, 0.5);
}

Sizes Sizes::fast(Random& random) {
  return {random.log_uniform(1, 60), static_cast<Index>(random.log_uniform(8, 3000)),
          static_cast<Index>(random.log_uniform(4, 1000)), 0.15};
}

SampledSeries SampledSeries::make(Random& random, Sizes (*choose_sizes)(Random&)) {
  while (true) {
    const Sizes sizes = choose_sizes(random);
    const double first_day = std::floor(random.uniform(0, 7) * sizes.day()) / sizes.day();
    Series x = generate(random, sizes, first_day);
    if (random.chance(0.01)) x = -x;
    const std::span past(x.data(), static_cast<std::size_t>(sizes.now));
    if (random.chance(0.15)) add_gaps(random, past, sizes.day());

    constexpr double monday = 4 * 86400;
    batch_auto::History history(
        past, Seconds(sizes.step_seconds),
        monday + 86400 * first_day + static_cast<double>(sizes.now) * sizes.step_seconds);
    if (!(history.unit > 0)) continue;
    batch_auto::Array future =
        x.tail(sizes.ahead).unaryExpr([&](double value) { return history.from_user(value); });
    return {std::move(history), std::move(future)};
  }
}

}  // namespace foreload::training
