#include "trackers/training/generator.hpp"

#include <algorithm>

namespace foreload::training {

// A series that is watched for months is mostly one of the calmer ones.
Generator::Generator(Random& random, Index size, Index now, double day, double first_day,
                     Topic topic)
    : random_(random),
      size_(size),
      now_(now),
      day_(day),
      first_day_(first_day),
      topic_(topic),
      unrest_(random.one_of({0.03, 0.1, 0.3, topic == Topic::none ? 1 : 0.1,
                             topic == Topic::none ? 1 : 0.3}) *
              std::min(1.0, 14 / days_in(now))) {}

Series Generator::cycle(double period) {
  const Index phases = std::clamp<Index>(std::lround(period), 2, 512);
  Series shape = Series::Zero(phases);
  const Series phase = Series::LinSpaced(phases, 0, 1 - 1 / static_cast<double>(phases));
  if (random_.chance(0.3)) {
    for (long burst = random_.below(3); burst >= 0; --burst) {
      const double height = random_.uniform(0.3, 1);
      const double length =
          std::ceil(random_.log_uniform(0.005, 0.5) * static_cast<double>(phases));
      const bool ramps = random_.chance(0.2);
      const Index start = random_.below(phases);
      for (Index i = 0; i < static_cast<Index>(length); ++i)
        shape[(start + i) % phases] += height * (ramps ? static_cast<double>(i + 1) / length : 1);
    }
  } else {
    const long harmonics = 1 + random_.below(7);
    for (long k = 1; k <= harmonics; ++k) {
      const auto order = static_cast<double>(k);
      const double size = k == 1 ? 1 : random_.normal();
      const double height = size / std::pow(order, random_.uniform(0.8, 2.5));
      shape += height * (2 * std::numbers::pi * (order * phase + random_.uniform())).sin();
    }
    if (random_.chance(0.4)) shape = shape.max(shape.minCoeff() * random_.uniform());
  }
  shape = (shape - shape.minCoeff()) / (shape.maxCoeff() - shape.minCoeff() + 1e-9);

  Series x(size_);
  for (Index t = 0; t < size_; ++t) {
    const double turns = (static_cast<double>(t) + 0.5) / period;
    x[t] = shape[static_cast<Index>(turns * static_cast<double>(phases)) % phases];
  }
  return x;
}

Series Generator::wander(double memory) {
  const double kept = std::exp(-1 / memory);
  const double fresh = std::sqrt(1 - kept * kept);
  Series x(size_);
  double level = random_.normal();
  for (double& value : x) value = level = kept * level + fresh * random_.normal();
  return x;
}

Series Generator::daily_wander(double memory) {
  const double kept = std::exp(-1 / memory);
  const auto day = std::max<Index>(1, std::lround(day_));
  Series x(size_);
  double level = random_.normal();
  for (Index start = -random_.below(day); start < size_; start += day) {
    level = kept * level + std::sqrt(1 - kept * kept) * random_.normal();
    part(x, start, static_cast<double>(day)) = level;
  }
  return x;
}

std::vector<Index> Generator::arrivals(double per_day, Index end) {
  std::vector<Index> found(static_cast<std::size_t>(random_.poisson(per_day * days_in(end))));
  std::ranges::generate(found, [&] { return random_.below(end); });
  return found;
}

void Generator::add_ramp(Series& x, Index start, double days, double rise) const {
  auto rest = part(x, start, HUGE_VAL);
  rest += rise * ((times().head(rest.size()) + 1) / (1 + days * day_)).min(1);
}

std::vector<Index> Generator::moments(double expected, double fresh, std::optional<double> coming) {
  // The past is eventful so that it teaches. A future like it would make every bound too wide.
  constexpr double calm_of_the_future = 0.25;
  const double per_day = expected * (1 - fresh) / 21;
  std::vector<Index> found;
  for (long count = random_.poisson(per_day * days_in(now_)); count > 0; --count)
    found.push_back(random_.below(now_));
  for (long count = random_.poisson(expected * fresh); count > 0; --count)
    found.push_back(lately());
  for (long count = random_.poisson(coming.value_or(calm_of_the_future * 21 * per_day) / 21 *
                                    days_in(size_ - now_));
       count > 0; --count)
    found.push_back(now_ + random_.below(size_ - now_));
  return found;
}

Index Generator::lately() {
  const auto now = static_cast<double>(now_);
  return now_ - static_cast<Index>(random_.log_uniform(std::pow(now, 0.25), now));
}

Eigen::VectorBlock<Series> Generator::part(Series& x, Index start, double length) {
  const auto size = static_cast<double>(x.size());
  const auto end =
      static_cast<Index>(std::clamp(static_cast<double>(start) + std::ceil(length), 0.0, size));
  start = std::clamp<Index>(start, 0, end);
  return x.segment(start, end - start);
}

}  // namespace foreload::training
