// A service's load over months. No surge is to come, since the model of peaks allows for those
// apart.

#include "trackers/training/generator.hpp"

namespace foreload::training {
namespace {

/// What is above 0 flattens out towards the limit.
Series saturated(const Series& x, double limit) {
  return (x > 0).select(limit * (x / limit).tanh(), x);
}

}  // namespace

// Where people make the load, its days differ. Where machines do, they are all alike.
Series Generator::service() {
  const bool grows = topic_ == Topic::steady_growth;
  const double variation =
      random_.chance(grows ? 0.8 : 0.15) ? 0 : random_.log_uniform(0.008, grows ? 0.025 : 0.08);
  const Series demand = (log_demand(variation) + log_trend(variation)).exp();

  Series x = rhythms();
  if (variation > 0 && random_.chance(0.3)) vary_daily_swing(x);
  const double size = x.mean();
  const double top = x.maxCoeff();
  if (random_.chance(0.3)) add_holidays(x);
  for (const Index start : arrivals(variation > 0 ? 0.005 : 0.001, now_))
    part(x, start, random_.log_uniform(1.0 / 24, 0.5) * day_) = top * std::exp(log_surge());
  x *= demand;

  const double noise = std::max(variation / 3, random_.log_uniform(0.005, 0.12));
  add_request_noise(x, noise);
  if (random_.chance(0.2)) add_spikes(x, size);
  if (random_.chance(0.15)) add_incident(x, 0.05 * size);
  if (random_.chance(0.1)) add_scheduled_job(x, noise * size);
  if (random_.chance(0.1)) add_outages(x);
  if (random_.chance(0.05)) x = (x - size * random_.uniform(0.3, 1.2)).max(0);
  if (random_.chance(0.25)) add_cap(x);
  if (random_.chance(0.12)) return (x / size * random_.log_uniform(3, 50)).round();
  return x + (random_.chance(0.2) ? size * random_.log_uniform(0.01, 3) : 0);
}

// It differs from day to day and from week to week. It may have ramped to another level, for good
// or for some days, and most of its traffic may have been moved elsewhere.
Series Generator::log_demand(double variation) {
  Series logs = Series::Zero(size_);
  if (variation > 0) {
    const double slow = std::min(0.08, variation * random_.log_uniform(0.3, 2.5));
    logs += variation * daily_wander(random_.log_uniform(0.3, 2));
    logs += slow * daily_wander(random_.log_uniform(5, 60));
    logs = saturated(logs, 1.5 * std::hypot(variation, slow));
  }
  for (const Index start : arrivals(variation > 0 ? 0.005 : 0.001, now_)) {
    const double direction = random_.one_of({1, 1, -1, -4});
    const double rise = direction * log_surge();
    const double days = random_.log_uniform(0.05, rise > 0 ? 20 : 3);
    add_ramp(logs, start, days, rise);
    if (rise > -0.5 && random_.chance(0.5))
      add_ramp(logs, start + std::lround((days + random_.log_uniform(1, 20)) * day_), days, -rise);
  }
  if (random_.chance(0.06)) {
    const Index start = random_.below(now_);
    const double days = random_.one_of({0, 0, 2});
    add_ramp(logs, start, days, -random_.uniform(0.5, 4));
  }
  return saturated(logs, random_.uniform(0.5, 0.9));
}

// Compound growth or decline. The faster it is, and the more the days differ, the sooner it ends.
Series Generator::log_trend(double variation) {
  const Series days = times() / day_;
  if (topic_ == Topic::steady_growth) return random_.log_uniform(0.002, 0.015) * days;
  if (!random_.chance(0.25)) return Series::Zero(size_);
  const double rate = random_.log_uniform(0.0007, 0.012);
  const double end = random_.exponential() / (60 * rate * (variation + 0.0005));
  return random_.one_of({1, 1, 1, -1}) * rate * days.min(end);
}

double Generator::log_surge() {
  return 0.38 * std::pow(random_.exponential(), 0.35);
}

// Its floor stays, and each day has from none to twice of what comes on top.
void Generator::vary_daily_swing(Series& x) {
  const double deviation = random_.log_uniform(0.025, 0.4);
  const double floor = x.minCoeff();
  x = floor + (x - floor) * (1 + (deviation * daily_wander(random_.log_uniform(0.3, 3))).tanh());
}

void Generator::add_request_noise(Series& x, double noise) {
  Series logs = wander(random_.log_uniform(0.3, day_ / 6 + 0.3));
  if (random_.chance(0.5)) {  // a mean of many requests has no tail
    logs = 1.5 * (logs / 1.5).tanh();
  } else if (random_.chance(0.3)) {
    const double skew = random_.uniform(0.2, 0.8);
    logs = ((skew * logs).exp() - 1) / skew;
  }
  x *= (noise * logs).min(1.5).exp();
}

// Most have a ceiling, since what makes them can only go so fast. Often their cause is removed.
void Generator::add_spikes(Series& x, double usual) {
  const double height = usual * random_.log_uniform(0.02, 5);
  const double unevenness = random_.uniform(0.2, 1);
  const double ceiling =
      random_.chance(0.9) ? std::exp(unevenness * random_.uniform(0, 2.5)) : HUGE_VAL;
  const double length = random_.log_uniform(1.0 / 48, 0.2) * day_;
  const Index end = random_.chance(0.4) ? 1 + random_.below(now_) : size_;
  for (const Index start : arrivals(random_.log_uniform(0.05, 4), end)) {
    const double peak = height / (1 / random_.log_normal(unevenness) + 1 / ceiling);
    part(x, start, length * random_.log_normal(0.7)) += peak;
  }
}

}  // namespace foreload::training
