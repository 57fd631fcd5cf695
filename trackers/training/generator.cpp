#include "trackers/training/generator.hpp"

#include <algorithm>

namespace foreload::training {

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

Index Generator::moment(double fresh) {
  if (!random_.chance(fresh)) {
    // A short series has no more events in a day than one of three weeks.
    const Index step = random_.below(std::max(size_, std::lround(21 * day_)));
    // Events are so common only to teach them. Days ahead, that would make every bound too wide.
    const bool is_far = !has_daily_steps() && step > now_ + std::lround(day_);
    return is_far && random_.chance(0.6) ? size_ : std::min(step, size_);
  }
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
