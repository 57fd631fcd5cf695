#include <numeric>

#include "trackers/training/generator.hpp"

namespace foreload::training {

Series Generator::load() {
  if (topic_ == Topic::none && random_.chance(0.03)) return replicas();
  if (has(Topic::walk, topic_ == Topic::none ? 0.05 : 0)) return random_walk();
  Series x = rhythms();
  const double size = x.mean();
  if (has(Topic::holiday, topic_ == Topic::none ? 0.5 : 0.1)) add_holidays(x);
  if (has(Topic::growth, topic_ == Topic::none ? 0.3 : 0.1)) add_growth(x);

  const double noise =
      topic_ == Topic::none ? random_.log_uniform(0.003, 0.5) : random_.log_uniform(0.01, 0.2);
  const double drift = distracts(0.5) ? random_.log_uniform(0.01, 0.06) : 0;
  if (drift > 0) add_drift(x, drift);
  add_shifts(x, noise, 0.008 + 5 * drift + 0.02 * unrest_);
  add_noise(x, noise);
  add_events(x, noise * size);

  for (const Index start : moments(0.05 + 0.2 * unrest_, 0.6, 0.004)) change_work(x, start);
  if (topic_ == Topic::change_of_work)
    change_work(x, std::max<Index>(1, now_ - std::lround(random_.log_uniform(0.5, 3) * day_)));
  if (random_.chance(day_ > 1000 ? 0.5 : 0.03)) hold_values(x);
  if (random_.chance(0.06)) x -= size * random_.uniform(0.3, 1.5);  // idle for much of the time
  x = x.max(0);
  if (distracts(0.1)) add_cap(x);
  if (distracts(0.07)) return counted(x);
  return x + (random_.chance(0.3) ? size * random_.log_uniform(0.01, 30) : 0);
}

void Generator::add_events(Series& x, double noise) {
  if (random_.chance(0.12 * unrest_)) add_regimes(x, noise);
  for (long kind = random_.below(3); kind > 0; --kind) {
    if (random_.chance(unrest_)) add_disruptions(x, noise);
  }
  if (random_.chance(0.3 * unrest_)) add_outliers(x, noise);
  if (topic_ == Topic::job || topic_ == Topic::growing_job || distracts(0.25))
    add_scheduled_job(x, noise);
  for (long count = random_.poisson(topic_ == Topic::none ? 0.7 : 0.2); count > 0; --count)
    add_incident(x, noise);
  if (distracts(0.08)) add_outages(x);
}

// A count that is held at its setting, but for short blips. The setting seldom changes.
Series Generator::replicas() {
  Series x = Series::Constant(size_, std::floor(random_.log_uniform(1, 100)));
  const double length = random_.log_uniform(0.3, std::max(1.0, day_ / 12));
  const double downward = random_.one_of({0, 0.3, 0.5, 1});
  const auto add_blip = [&](Index start, double steps) {
    part(x, start, steps) += (random_.chance(downward) ? -1 : 1) * random_.one_of({1, 1, 1, 2});
  };
  const double expected = random_.log_uniform(0.1, 3) * static_cast<double>(size_) / day_;
  for (long count = random_.poisson(expected); count > 0; --count)
    add_blip(random_.below(size_), length * random_.log_normal(0.7));
  if (random_.chance(0.3)) add_blip(now_ - 1, length * random_.log_normal(0.7));
  for (const Index start : moments(0.3, 0.1, 0.02)) add_blip(start, HUGE_VAL);
  return x;
}

// It goes nowhere in particular, however much it looks like a trend.
Series Generator::random_walk() {
  const Series x = wander(random_.log_uniform(1, 100) * day_);
  return x + random_.one_of({0, 1, 1}) * random_.log_uniform(1, 100);
}

Series Generator::rhythms() {
  const double floor = random_.log_uniform(0.03, 5);
  Series x = Series::Constant(size_, floor);
  const bool mostly_daily = topic_ == Topic::change_of_work || topic_ == Topic::growth ||
                            topic_ == Topic::steady_growth || topic_ == Topic::months;
  const bool daily = has(Topic::holiday, mostly_daily ? 0.85 : 0.65);
  if (daily) x += cycle(day_);
  if (random_.chance(topic_ == Topic::holiday ? 0.9 : daily ? 0.55 : 0.1)) {
    const double idle = random_.chance(0.5) ? floor : 0;
    x -= idle;
    add_weekdays(x);
    x += idle;
  }
  const auto perhaps = [&](double share, double period) {
    if (!distracts(share)) return;
    const double height = random_.log_uniform(0.1, 6);
    x += height * cycle(period);
  };
  perhaps(0.05, 7 * day_);
  perhaps(0.15, day_);
  perhaps(0.12, std::max(2.0, std::floor(day_ / random_.one_of({2, 3, 4, 6, 12, 24, 24, 48}))));
  perhaps(0.06, random_.log_uniform(3, 5 * day_));
  return x;
}

// Mostly the weekend is the calendar's, though the day may begin at any hour of the clock.
void Generator::add_weekdays(Series& x) {
  const double shift = random_.chance(0.7) ? random_.normal() * random_.one_of({0, 0.15, 0.3})
                                           : random_.uniform(0, 7);
  const auto first_day_off = static_cast<Index>(random_.one_of({5, 5, 5, 5, 6}));
  const double weekend = random_.log_uniform(0.05, 1.3);
  const double unevenness = random_.log_uniform(0.005, 0.1);
  Eigen::Array<double, 7, 1> factors;
  for (Index day = 0; day < 7; ++day)
    factors[day] = (day >= first_day_off ? weekend : 1) * random_.log_normal(unevenness);
  for (Index t = 0; t < size_; ++t)
    x[t] *=
        factors[static_cast<Index>(7 + shift + first_day_ + (static_cast<double>(t) + 0.5) / day_) %
                7];
}

// Compound growth or decline, which goes on, or else comes and goes as a ramp to a plateau.
void Generator::add_growth(Series& x) {
  const Series days = (times() - static_cast<double>(now_)) / day_;
  const double direction = random_.one_of({1, 1, 1, -0.7});
  if (random_.chance(0.8)) {
    const double rate = direction * random_.log_uniform(0.002, 0.025);
    const double end = random_.chance(0.3) ? random_.uniform(-days_in(now_), 300) : HUGE_VAL;
    x *= (rate * (days.min(end) - std::min(end, 0.0))).exp();
    return;
  }
  const double pace = random_.log_uniform(1, 10);
  const double middle = random_.uniform(-days_in(now_), 0.5 * pace);
  const double rise = direction * random_.log_uniform(0.1, 1.2);
  x *= (rise * (((days - middle) / pace).tanh() - std::tanh(-middle / pace)) / 2).exp();
}

// Demand differs from day to day. The more it does, the more its trend can turn within weeks.
void Generator::add_drift(Series& x, double deviation) {
  const double pace = deviation * random_.log_uniform(0.05, 0.5) / day_;
  Series logs = wander(random_.log_uniform(5, 30) * day_);
  logs *= pace * (logs > 0).select(logs, -0.5 * logs);
  std::partial_sum(logs.begin(), logs.end(), logs.begin());
  logs += deviation * wander(random_.log_uniform(0.3, 2) * day_) - logs[now_];
  x *= logs.min(3).exp();
}

// Some last, and some are surges or lulls that pass within days.
void Generator::add_shifts(Series& x, double noise, double coming) {
  const double size = x.head(now_).mean();
  for (const Index start : moments(1.3 * unrest_ * random_.log_uniform(0.1, 3), 0.2, coming)) {
    const bool lasts = random_.chance(0.5);
    auto shifted = part(x, start, lasts ? HUGE_VAL : random_.log_uniform(day_ / 8, 10 * day_));
    if (random_.chance(0.55)) {
      const double factor = lasts ? random_.log_uniform(0.3, 3) : random_.log_uniform(0.1, 4);
      shifted *= std::pow(factor, random_.uniform());
    } else {
      const double direction = random_.normal();
      shifted += direction * random_.log_uniform(1, 50) * noise * size;
    }
  }
}

// They run from one midnight to another, and often lengthen a weekend.
void Generator::add_holidays(Series& x) {
  const double rate = random_.log_uniform(0.01, 0.06);
  const double idle = random_.chance(0.5) ? x.minCoeff() : 0;
  const double today = std::floor(first_day_ + days_in(now_));
  const double last_monday = 7 * std::floor(today / 7);
  const double fresh = has(Topic::holiday, 0.2)
                           ? random_.one_of({today, today - 1, today - 1, last_monday, last_monday})
                           : -1;
  for (long whole = 0; whole <= std::lround(first_day_ + days_in(size_)); ++whole) {
    const auto day = static_cast<double>(whole);
    const double share = whole % 7 == 0 ? 2.5 : whole % 7 == 4 ? 1.5 : 0.6;
    if (!random_.chance(share * rate) && (day < first_day_ + 7 || day != fresh)) continue;
    const double factor =
        random_.chance(0.96) ? random_.log_uniform(0.08, 0.8) : random_.log_uniform(1.1, 2.5);
    auto off = part(x, std::lround((day - first_day_) * day_),
                    day_ * random_.one_of({1, 1, 1, 1, 1, 1, 2, 3}));
    const Index sunday = std::lround((7 * std::floor(day / 7) - 1 - first_day_) * day_);
    if (sunday >= 0 && whole % 7 < 5 && off.size() <= std::lround(day_) && random_.chance(0.4)) {
      off = x.segment(sunday, off.size()).eval();
    } else {
      off = idle + (off - idle) * factor;
    }
  }
}

// A saturated resource stops at its limit, or flattens out towards it.
void Generator::add_cap(Series& x) {
  const double cap = random_.uniform(x.head(now_).mean(), x.head(now_).maxCoeff());
  x = x.min(cap) + random_.one_of({0, 0, 0.1}) * (x - cap).max(0);
}

void Generator::add_noise(Series& x, double noise) {
  Series logs = wander(0.3);
  if (random_.chance(0.4)) {  // skewed, with a floor that it seldom goes below
    const double skew = random_.uniform(0.3, 1.3);
    logs = ((skew * logs).exp() - 1) / skew;
  }
  if (random_.chance(0.3)) logs = 1.5 * (logs / 1.5).tanh();  // a mean of many requests has no tail
  logs *= random_.log_uniform(0.2, 1);
  for (const double memory : {random_.log_uniform(1, day_), random_.log_uniform(day_, 20 * day_)}) {
    const double share = random_.log_uniform(0.03, 1);
    logs += share * wander(memory);
  }
  x *= (noise * logs).min(4).exp();
}

// One kind of disruption, with its own frequency, length and height.
void Generator::add_disruptions(Series& x, double typical_change) {
  const double length = random_.log_uniform(0.5, std::max(1.0, day_ / 3));
  const double direction = random_.one_of({1, 1, 1, -0.5});
  const double height = direction * random_.log_uniform(2, 60) * typical_change;
  const double fading = random_.one_of({0, 1});
  // Many spikes have a ceiling, since what makes them can only go so fast.
  const double unevenness = random_.log_uniform(0.2, 1.8);
  const double ceiling =
      random_.chance(0.5) ? std::exp(unevenness * random_.uniform(0.5, 2)) : HUGE_VAL;
  const auto size = static_cast<double>(size_);
  const double expected = std::min(random_.log_uniform(0.1, 8) * size / day_, 0.1 * size / length);
  for (long count = random_.poisson(expected); count > 0; --count) {
    const Index start = random_.below(size_);
    auto hit = part(x, start, length * random_.log_normal(0.9));
    const double peak = height / (1 / random_.log_normal(unevenness) + 1 / ceiling);
    for (Index t = 0; t < hit.size(); ++t) {
      const double age = static_cast<double>(t) / static_cast<double>(hit.size());
      hit[t] += peak * std::exp(-3 * fading * age) * random_.log_normal(0.3 * fading);
    }
  }
}

// Something that happens once, even on a calm machine. It may be old, recent or not yet over.
void Generator::add_incident(Series& x, double typical_change) {
  const double length = random_.log_uniform(day_ / 200, day_ / 2);
  const double within =
      random_.one_of({1.2 * length + 1, 1.2 * day_, 8 * day_, static_cast<double>(now_)});
  const Index start = now_ - 1 - random_.below(std::lround(within));
  const double height = random_.one_of({1, 1, 1, -0.3}) * random_.log_uniform(3, 500);
  const double unevenness = random_.one_of({0, 0, 0.1, 0.3});
  for (double& value : part(x, start, length))
    value += height * typical_change * random_.log_normal(unevenness);
}

// Now and then its traffic is sent elsewhere for some hours, and it idles.
void Generator::add_outages(Series& x) {
  const double level = x.head(now_).mean() * random_.log_uniform(0.05, 1);
  const double noise = random_.log_uniform(0.003, 0.1);
  for (Index start : moments(3, 0)) {
    const double length = random_.log_uniform(day_ / 12, 0.75 * day_);
    if (random_.chance(0.15)) start = now_ - random_.below(std::lround(length));
    for (double& value : part(x, start, length)) value = level * random_.log_normal(noise);
  }
}

// Single steps that say nothing of the next, such as time-outs.
void Generator::add_outliers(Series& x, double typical_change) {
  const double share = random_.log_uniform(std::min(0.02, 0.2 / day_), 0.5);
  const double height = random_.log_uniform(3, 1000) * typical_change;
  const double unevenness = random_.one_of({0, 0.5, 1, 1.5});
  const double downward = random_.one_of({0, 0, 0, 0.5, 1});
  for (double& value : x) {
    if (!random_.chance(share)) continue;
    const double size = height * random_.log_normal(unevenness);
    value += random_.chance(downward) ? -size / 10 : size;
  }
}

// It switches between a few levels, as latency does when a route changes, and mostly goes back.
void Generator::add_regimes(Series& x, double typical_change) {
  const double apart = typical_change * random_.log_uniform(2, 100);
  const std::array<double, 4> levels{0, apart * random_.normal(), apart * random_.exponential(),
                                     apart * random_.exponential()};
  const double stay = random_.log_uniform(day_ / 8, 8 * day_);
  for (Index start = 0; start < size_;) {
    const auto level = static_cast<std::size_t>(random_.chance(0.4) ? 0 : random_.below(4));
    auto held = part(x, start, stay * random_.log_normal(1.3));
    held += levels.at(level);
    start += held.size();
  }
}

// A short job at the same time each day or week. It may be new, and may be larger each time.
void Generator::add_scheduled_job(Series& x, double typical_change) {
  const double period = distracts(0.12) ? 7 * day_ : day_;
  const double length = random_.log_uniform(day_ / 200, day_ / 10);
  const double height = random_.log_uniform(5, 200) * typical_change;
  const double unevenness = random_.log_uniform(0.003, 0.3);
  const double runs = random_.chance(0.5) ? random_.uniform(1, 3) : random_.log_uniform(1, 8);
  const Index first =
      random_.chance(0.5) ? now_ - std::lround(runs * period) : random_.below(std::lround(period));
  const double gain = has(Topic::growing_job, 0.3) ? random_.log_uniform(0.005, 0.3) : 0;
  for (Index start = first; start < size_; start += std::lround(period)) {
    const double grown = 1 + gain * static_cast<double>(start - first) / period;
    part(x, start, length) += height * grown * random_.log_normal(unevenness);
  }
}

// The machine is given other work, or the same at other hours, or its traffic is sent elsewhere.
void Generator::change_work(Series& x, Index start) {
  const Index rest = size_ - start;
  const double kind = random_.uniform();
  if (kind < 0.35) {
    const Index delay = std::min(start, random_.below(std::lround(day_)));
    x.tail(rest) = x.segment(start - delay, rest).eval();
    return;
  }
  if (kind < 0.5) {
    x.tail(rest) += x.head(now_).mean() * random_.log_uniform(0.2, 2);
    return;
  }
  const bool idles = kind < 0.75;
  Series other = idles ? Series(Series::Ones(size_)) : rhythms();
  add_noise(other, random_.log_uniform(0.003, 0.3));
  const double size = idles ? random_.log_uniform(0.1, 1) : random_.log_uniform(0.5, 2);
  x.tail(rest) = other.tail(rest) * size * x.head(now_).mean() / other.mean();
}

// A source that is refreshed less often than it is read repeats its last value.
void Generator::hold_values(Series& x) {
  if (random_.chance(0.5)) add_outliers(x, 0.05 * x.head(now_).mean());
  const double interval = random_.log_uniform(2, 30);
  const double jitter = random_.uniform(0, 0.7);
  for (Index start = 0; start < size_;) {
    auto held = part(x, start, interval * random_.log_normal(jitter));
    held.setConstant(double{x[start]});
    start += held.size();
  }
}

Series Generator::counted(const Series& x) {
  const double per_unit = random_.log_uniform(0.03, 20) / (x.head(now_).mean() + 1e-9);
  if (random_.chance(0.5)) return (per_unit * x).round();
  Series counts(size_);
  for (Index t = 0; t < size_; ++t)
    counts[t] = static_cast<double>(random_.poisson(per_unit * x[t]));
  return counts;
}

}  // namespace foreload::training
