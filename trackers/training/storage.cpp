// A disk's or a memory's use over months. Nothing here knows where the present lies, so the future
// is as eventful as the past.

#include <numeric>

#include "trackers/training/generator.hpp"

namespace foreload::training {

// Machines write at an even pace, and people unevenly or only now and then. The unit is what
// usually comes in one step, as for `stock`.
Series Generator::storage() {
  if (topic_ != Topic::uploads && random_.chance(day_ > 1 ? 0.3 : 0.1)) return settled_level();
  const bool has_steps = has(Topic::uploads, day_ > 1 ? 0.25 : 0.35);
  const bool is_even = random_.chance(has_steps ? 0.45 : 0.65);
  const double unevenness = !is_even              ? random_.uniform(0.3, 1.3)
                            : random_.chance(0.2) ? 0
                                                  : random_.log_uniform(0.003, 0.3);
  Series rate = (unevenness * (daily_wander(0.3) - unevenness / 2)).exp();
  if (random_.chance(is_even ? 0.1 : 0.4)) add_weekdays(rate);
  if (day_ >= 24 && random_.chance(0.4)) {
    const double floor = random_.uniform();
    rate *= (floor + cycle(day_)) / (floor + 0.5);
  }
  if (has_steps) {
    const double steady_share = random_.one_of({0, 0, 0.1, 0.2, 0.7});
    rate = steady_share * rate + steps_of_storage(steady_share > 0 ? 0.12 : 0.03);
  }

  // An import or a migration now and then brings as much as days or weeks do.
  const bool is_steady = is_even && !has_steps;
  if (random_.chance(is_steady ? 0.4 : 0.5))
    rate += (is_steady ? 0.02 : 0.15) * poisson_steps(random_.log_uniform(0.01, 0.05), 1);

  Series x = rate * log_pace(is_steady ? unevenness : 1).exp();
  std::partial_sum(x.begin(), x.end(), x.begin());
  if (is_steady && random_.chance(0.4)) add_stale_readings(x);
  // Any store may be rebuilt or pruned, so one jump says little of the next.
  for (const Index start : arrivals(0.006, size_)) {
    const double direction = random_.one_of({1, 1, -1});
    add_ramp(x, start, 0, direction * random_.log_uniform(1, 40) * day_);
  }
  if (random_.chance(0.4)) {
    const double noise = random_.log_uniform(0.002, 0.5) * day_;
    x += noise * wander(0.3);
  }
  return x - x.minCoeff() + random_.log_uniform(10, 3000) * day_;
}

// Memory, or a disk that is hardly written to. Now and then a release or an installation moves it,
// mostly by little.
Series Generator::settled_level() {
  Series x = Series::Ones(size_);
  const double noise = random_.log_uniform(1e-5, 0.02);
  x += noise * wander(random_.chance(0.6) ? 0.3 : random_.log_uniform(0.3, day_));
  if (random_.chance(0.3)) {
    const double drift = noise * random_.log_uniform(0.2, 3);
    x += drift * daily_wander(random_.log_uniform(1, 30));
  }
  for (const Index start : arrivals(random_.log_uniform(0.002, 0.03), size_)) {
    const double direction = random_.one_of({1, 1, -1});
    add_ramp(x, start, 0, direction * random_.log_uniform(0.001, 0.15));
  }
  return x;
}

// The pace drifts, shifts, and over months mostly rises. The more even its days, the less it does.
Series Generator::log_pace(double unevenness) {
  const double drift =
      unevenness < 1 ? unevenness * random_.log_uniform(0.1, 1.5) : random_.log_uniform(0.03, 0.4);
  Series logs = drift * daily_wander(random_.log_uniform(3, 150));
  logs += (0.0003 + 0.001 * random_.normal()) * std::min(1.0, 10 * unevenness) * times() / day_;
  for (const Index start : arrivals(std::min(0.008, unevenness / 2), size_)) {
    const double direction = random_.one_of({1, 1, 1, -1, -1});
    add_ramp(logs, start, 0, direction * random_.log_uniform(0.03, 0.9));
  }
  return logs;
}

// Dumps and releases come by the calendar, and uploads at any time.
Series Generator::steps_of_storage(double least_per_day) {
  const double unevenness = random_.chance(0.25) ? 0 : random_.uniform(0.1, 1.5);
  if (random_.chance(0.85)) {
    const double most_per_day = topic_ == Topic::uploads ? 0.6 : 1.5;
    return poisson_steps(random_.log_uniform(least_per_day, most_per_day), unevenness);
  }
  const Index period = std::lround(day_ * random_.one_of({7, 7, 14}));
  Series rate = Series::Zero(size_);
  for (Index t = random_.below(period); t < size_; t += period)
    rate[t] = static_cast<double>(period) * random_.log_normal(unevenness / 4);
  return rate;
}

// On average they bring 1 in a step.
Series Generator::poisson_steps(double per_day, double unevenness) {
  const double size = day_ / per_day / std::exp(unevenness * unevenness / 2);
  Series rate = Series::Zero(size_);
  for (const Index start : arrivals(per_day, size_))
    rate[start] += size * random_.log_normal(unevenness);
  return rate;
}

// A size that is stale when read makes one change too small and the next too large.
void Generator::add_stale_readings(Series& x) {
  for (const Index stale : arrivals(random_.log_uniform(0.01, 0.2), size_)) {
    if (stale > 0) x[stale] = std::lerp(x[stale], x[stale - 1], random_.uniform());
  }
}

}  // namespace foreload::training
