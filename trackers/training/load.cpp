#include "trackers/training/generator.hpp"

namespace foreload::training {

Series Generator::load() {
  if (random_.chance(0.03)) return replicas();
  if (random_.chance(0.05)) return random_walk();
  Series x = rhythms();
  if (random_.chance(0.3))
    x *= (random_.normal() * 0.012 * (times() - static_cast<double>(now_)) / day_).min(3).exp();

  const double noise = random_.log_uniform(0.003, 0.5);
  const double size = x.mean();
  add_shifts(x, noise);
  add_odd_days(x);
  add_noise(x, noise);
  if (random_.chance(0.15 * unrest_)) add_regimes(x, noise * size);
  for (long kind = random_.below(3); kind > 0; --kind) {
    if (random_.chance(unrest_)) add_disruptions(x, noise * size);
  }
  if (random_.chance(0.3 * unrest_)) add_outliers(x, noise * size);
  if (random_.chance(0.25)) add_scheduled_job(x, noise * size);
  for (long count = random_.poisson(0.7); count > 0; --count) add_incident(x, noise * size);
  if (random_.chance(0.08)) add_outages(x);

  if (random_.chance(0.15)) add_change_of_work(x);
  if (random_.chance(day_ > 1000 ? 0.5 : 0.03)) hold_values(x);
  if (random_.chance(0.06)) x -= x.mean() * random_.uniform(0.3, 1.5);  // idle for much of the time
  x = x.max(0);
  if (random_.chance(0.05)) x = x.min(random_.uniform(x.mean(), x.maxCoeff()));  // saturated
  if (random_.chance(0.07)) return counted(x);
  return x + (random_.chance(0.3) ? size * random_.log_uniform(0.01, 30) : 0);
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
  if (random_.chance(0.3)) add_blip(moment(0.1), HUGE_VAL);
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
  const bool daily = random_.chance(0.65);
  if (daily) x += cycle(day_);
  if (random_.chance(daily ? 0.55 : 0.1)) {
    const double idle = random_.chance(0.5) ? floor : 0;
    x -= idle;
    add_weekdays(x);
    x += idle;
  }
  const auto perhaps = [&](double share, double period) {
    if (!random_.chance(share)) return;
    const double height = random_.log_uniform(0.1, 6);
    x += height * cycle(period);
  };
  perhaps(0.1, 7 * day_);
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

void Generator::add_shifts(Series& x, double noise) {
  const double size = x.mean();
  for (long count = random_.poisson(unrest_ * random_.log_uniform(0.1, 3)); count > 0; --count) {
    const Index start = moment(0.2);
    const bool lasts = random_.chance(0.6);
    auto shifted = part(x, start, lasts ? HUGE_VAL : random_.log_uniform(day_ / 8, 4 * day_));
    if (random_.chance(0.55)) {
      const double factor = random_.log_uniform(lasts ? 0.35 : 0.1, 4);
      shifted *= std::pow(factor, random_.uniform());
    } else {
      const double direction = random_.normal();
      shifted += direction * random_.log_uniform(1, 50) * noise * size;
    }
  }
}

// Holidays and the like, which run from one midnight to another.
void Generator::add_odd_days(Series& x) {
  const double rate = random_.chance(0.5) ? random_.log_uniform(0.015, 0.08) : 0;
  const double midnight = -std::fmod(first_day_, 1);
  const double today = std::floor(static_cast<double>(now_) / day_ - midnight);
  const double fresh = random_.chance(0.13) ? today - random_.one_of({0, 1, 1}) : -1;
  for (long whole = 0; whole <= std::lround(static_cast<double>(size_) / day_); ++whole) {
    const double day = midnight + static_cast<double>(whole);
    if (!random_.chance(rate) && (whole < 7 || static_cast<double>(whole) != fresh)) continue;
    const double factor =
        random_.chance(0.85) ? random_.log_uniform(0.08, 0.8) : random_.log_uniform(1.2, 3);
    part(x, std::lround(day * day_), day_ * random_.one_of({1, 1, 1, 1, 1, 1, 2, 3})) *= factor;
  }
}

void Generator::add_noise(Series& x, double noise) {
  Series logs = wander(0.3);
  if (random_.chance(0.4)) {  // skewed, with a floor that it seldom goes below
    const double skew = random_.uniform(0.3, 1.3);
    logs = ((skew * logs).exp() - 1) / skew;
  }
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
  const auto size = static_cast<double>(size_);
  const double expected = std::min(random_.log_uniform(0.05, 8) * size / day_, 0.1 * size / length);
  for (long count = random_.poisson(expected); count > 0; --count) {
    const Index start = random_.below(size_);
    auto hit = part(x, start, length * random_.log_normal(0.9));
    const double peak = height * random_.log_normal(0.7);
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
  const double level = x.mean() * random_.log_uniform(0.05, 1);
  const double noise = random_.log_uniform(0.003, 0.1);
  for (long count = 1 + random_.poisson(2); count > 0; --count) {
    const double length = random_.log_uniform(day_ / 12, 0.75 * day_);
    const Index start =
        random_.chance(0.15) ? now_ - random_.below(std::lround(length)) : moment(0);
    for (double& value : part(x, start, length)) value = level * random_.log_normal(noise);
  }
}

// Single steps that say nothing of the next, such as time-outs.
void Generator::add_outliers(Series& x, double typical_change) {
  const double share = random_.log_uniform(std::min(0.02, 0.2 / day_), 0.5);
  const double height = random_.log_uniform(3, 1000) * typical_change;
  const double unevenness = random_.one_of({0, 0.5, 1});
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

// A short job at the same time each day or week, which may have been set up only lately.
void Generator::add_scheduled_job(Series& x, double typical_change) {
  const double period = random_.chance(0.12) ? 7 * day_ : day_;
  const double length = random_.log_uniform(day_ / 200, day_ / 10);
  const double height = random_.log_uniform(5, 100) * typical_change;
  const double unevenness = random_.log_uniform(0.01, 0.3);
  const double runs = random_.log_uniform(0.8, 8);
  const Index first =
      random_.chance(0.4) ? now_ - std::lround(runs * period) : random_.below(std::lround(period));
  for (Index start = first; start < size_; start += std::lround(period))
    part(x, start, length) += height * random_.log_normal(unevenness);
}

// The machine is given other work, or the same at other hours, or its traffic is sent elsewhere.
void Generator::add_change_of_work(Series& x) {
  const Index rest = size_ - moment(0.5);
  if (random_.chance(0.25)) {
    const Index delay = std::min(size_ - rest, random_.below(std::lround(day_)));
    x.tail(rest) = x.segment(size_ - rest - delay, rest).eval();
    return;
  }
  const bool idles = random_.chance(0.4);
  Series other = idles ? Series(Series::Ones(size_)) : rhythms();
  add_noise(other, random_.log_uniform(0.003, 0.3));
  const double size = idles ? random_.log_uniform(0.1, 1) : random_.log_uniform(0.5, 2);
  x.tail(rest) = other.tail(rest) * size * x.mean() / other.mean();
}

// A source that is refreshed less often than it is read repeats its last value.
void Generator::hold_values(Series& x) {
  if (random_.chance(0.5)) add_outliers(x, 0.05 * x.mean());
  const double interval = random_.log_uniform(2, 30);
  const double jitter = random_.uniform(0, 0.7);
  for (Index start = 0; start < size_;) {
    auto held = part(x, start, interval * random_.log_normal(jitter));
    held.setConstant(double{x[start]});
    start += held.size();
  }
}

Series Generator::counted(const Series& x) {
  const double per_unit = random_.log_uniform(0.03, 20) / (x.mean() + 1e-9);
  if (random_.chance(0.5)) return (per_unit * x).round();
  Series counts(size_);
  for (Index t = 0; t < size_; ++t)
    counts[t] = static_cast<double>(random_.poisson(per_unit * x[t]));
  return counts;
}

}  // namespace foreload::training
