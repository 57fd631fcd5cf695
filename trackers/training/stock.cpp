#include <numeric>

#include "trackers/training/generator.hpp"

namespace foreload::training {

// The unit is what usually comes in one step, so `day_` is a day's growth.
Series Generator::stock() {
  Series x = inflow();
  std::partial_sum(x.begin(), x.end(), x.begin());
  // What hardly grows is large beside the things that can happen to it.
  const double base =
      x[now_ - 1] < 0.3 * static_cast<double>(now_) ? random_.log_uniform(30, 3000) * day_ : 0;
  if (distracts(0.25)) add_jitter(x);
  if (distracts(0.3)) add_clean_ups(x);
  const double jumps = 0.06 + unrest_ * random_.log_uniform(0.1, 4);
  for (const Index start : moments(jumps, 0.2, 0.4 * jumps)) {
    const double direction = random_.normal();
    x.tail(size_ - start) += direction * random_.log_uniform(0.3, 10) * day_;
  }
  if (random_.chance(0.03 + 0.1 * unrest_)) add_restarts(x);
  if (has(Topic::scratch_file, topic_ == Topic::import || topic_ == Topic::steps ? 0.1 : 0.35))
    x += scratch_files();
  const double memory = random_.chance(0.3) ? random_.log_uniform(0.3, day_) : 0.3;
  const double noise = random_.chance(0.15) ? 0 : random_.log_uniform(0.0002, 0.1) * day_;
  x += noise * wander(memory);

  // Where its zero lies must say nothing of what is to come, so only the past is read.
  const double low = x.head(now_).minCoeff();
  const double high = x.head(now_).maxCoeff();
  // What piles up does not flicker by much of its size.
  const double room = (high - low) * random_.one_of({0, 1, 1, 1}) * random_.log_uniform(0.03, 300) +
                      100 * noise + base;
  const double kind = random_.uniform();
  if (kind < 0.75) return x - low + room;
  // Free space, either as it is or as it is turned over to find when it ends.
  return kind < 0.85 ? Series(high + room - x) : Series(x - high - room);
}

Series Generator::inflow() {
  Series rate(size_);
  if (distracts(0.35)) {
    rate = load();
  } else {
    const double deviation = random_.chance(0.08) ? 0 : random_.log_uniform(0.005, 1.5);
    for (double& value : rate) value = random_.log_normal(deviation);
  }
  rate /= rate.head(now_).mean() + 1e-3 * rate.mean() + 1e-9;
  rate *= random_.chance(topic_ == Topic::scratch_file || topic_ == Topic::import ? 0.5
                         : topic_ == Topic::new_fill                              ? 0
                                                                                  : 0.2)
              ? random_.one_of({0, 0.01})
              : 1;
  double drift = random_.log_uniform(0.01, 0.3);
  if (topic_ == Topic::steps || distracts(days_in(now_) < 7 ? 0.1 : 0.4)) {
    rate += steps_of_growth();
    drift = random_.log_uniform(0.03, 0.5);
  }
  if (random_.chance(0.1)) drift = 0;
  // Demand drifts, and over months it mostly rises.
  const double acceleration = drift > 0 ? 0.0005 + 0.0015 * random_.normal() : 0;
  rate *= (drift * wander(random_.log_uniform(5, 200) * day_) +
           acceleration * (times() - static_cast<double>(now_)) / day_)
              .exp();
  add_changes_of_inflow(rate);
  return rate;
}

void Generator::add_changes_of_inflow(Series& rate) {
  const auto hours_ago = [&](double least, double most) {
    return std::max<Index>(1, now_ - std::lround(random_.log_uniform(least, most) * day_ / 24));
  };
  if (topic_ == Topic::new_fill || distracts(0.15))  // it is put to use
    rate.head(topic_ == Topic::new_fill ? hours_ago(3, 100) : lately()) *=
        random_.one_of({0, 0.01});
  if (topic_ == Topic::import) change_inflow(rate, hours_ago(0.5, 12), random_.one_of({0, 0, 1}));
  // What is still to come is seldom as violent as the past that is chosen to teach.
  for (const Index when : moments(0.05 + 0.8 * unrest_, 0.5 * std::min(1.0, 10 / days_in(now_)),
                                  0.03 + 0.05 * unrest_))
    change_inflow(rate, when, when < now_ || random_.chance(0.12) ? random_.uniform() : 0.5);
}

// Uploads, releases and imports come at some rate, and a few are far larger than the rest.
Series Generator::steps_of_growth() {
  const double per_day = random_.log_uniform(0.08, topic_ == Topic::steps ? 2 : 4);
  const double unevenness = random_.uniform(0.1, 2);
  const double share = random_.log_uniform(0.2, 10);  // of the steady growth
  const double size = share * day_ / per_day / std::exp(unevenness * unevenness / 2);
  const double length = random_.log_uniform(day_ / 300, day_ / 2);
  Series rate = Series::Zero(size_);
  for (long count = random_.poisson(per_day * days_in(size_)); count > 0; --count) {
    const Index start = random_.below(size_);
    part(rate, start, length) += size * random_.log_normal(unevenness) / std::ceil(length);
  }
  return rate;
}

// From 0 to 1, `kind` runs through an import, a stop, a change of pace and a runaway.
void Generator::change_inflow(Series& rate, Index when, double kind) {
  const auto add_surge = [&](Eigen::VectorBlock<Series> changed, const Series& share) {
    const double surge = random_.log_uniform(3, 1000);
    const double deviation = random_.log_uniform(0.01, 0.5);
    for (Index t = 0; t < changed.size(); ++t)
      changed[t] += surge * share[t] * random_.log_normal(deviation);
  };
  if (kind < 0.25) {  // an import, which ends at that moment
    const double length = random_.log_uniform(day_ / 48, day_);
    const auto imported = part(rate, when - static_cast<Index>(length), length);
    Series share = Series::Ones(imported.size());
    share.tail(std::min<Index>(1, share.size() / 2)) *= random_.uniform();  // it ends within a step
    add_surge(imported, share);
    return;
  }

  const double length = random_.log_uniform(day_ / 2, 60 * day_);
  const bool fades = random_.chance(0.2);
  const bool lasts = fades || random_.chance(kind < 0.7 ? 0.7 : when < now_ ? 0.35 : 0);
  auto changed = part(rate, when, lasts ? HUGE_VAL : length);
  Series share = Series::Ones(changed.size());
  if (fades) share = (-times().head(changed.size()) / length).max(-30).exp();
  if (kind < 0.35) {  // it stops
    changed *= 1 - share;
  } else if (kind < 0.7) {  // it slows or speeds up
    changed *= 1 + share * (std::pow(random_.log_uniform(0.25, 5), random_.uniform(0.1, 1)) - 1);
  } else {  // a log runs away, until someone notices
    add_surge(changed, share);
  }
}

// By the clock, or whenever it has grown to about some level. Either can stop being done.
void Generator::add_clean_ups(Series& x) {
  const bool by_clock = random_.chance(0.4);
  const double interval =
      by_clock ? day_ * random_.one_of({1, 7}) : random_.log_uniform(4, 14 * day_);
  const double jitter = by_clock ? 0 : random_.log_uniform(0.02, 0.5);
  const double kept = random_.chance(0.7) ? 0 : random_.uniform();
  // What is done seldom, by hand, is the likelier to be forgotten.
  const double forgotten =
      by_clock ? 0.02 : 0.25 * std::pow(std::min(1.0, interval / (7 * day_)), 2);

  const Series grown = x;
  double removed = 0;
  double floor = x[0];
  double due = random_.uniform() * interval;
  for (Index t = 0; t < size_; ++t) {
    if ((by_clock ? static_cast<double>(t) : grown[t] - removed - floor) >= due) {
      const double level = grown[t] - removed;
      const double cut = (level - floor) * (1 - kept) * random_.log_normal(jitter / 3);
      removed += cut;
      if (kept > 0) floor = level - cut;
      due = (by_clock ? due : 0) + interval * random_.log_normal(jitter);
      if (random_.chance(forgotten)) due = HUGE_VAL;
    }
    x[t] = grown[t] - removed;
  }
}

// Samples are taken a little off the steps' ends, or one is missed.
void Generator::add_jitter(Series& x) {
  const double share = random_.one_of({1, 0.05, 0});
  const double most = random_.log_uniform(0.03, 1);
  for (Index t = size_ - 1; t > 0; --t) {
    if (random_.chance(t == now_ - 1 ? 0.7 : share))
      x[t] -= most * random_.uniform() * (x[t] - x[t - 1]);
  }
}

// After each, a cache fills again, ever more slowly.
void Generator::add_restarts(Series& x) {
  const double size = random_.log_uniform(3, 300) * day_;
  const double pace = random_.log_uniform(day_ / 24, 3 * day_);
  Series missing = Series::Zero(size_);
  for (const Index start : moments(2, 0.6)) {
    const Index rest = size_ - start;
    missing.tail(rest) = missing.tail(rest).max((-times().head(rest) / pace).max(-30).exp());
  }
  x -= size * missing;
}

// From 0 to 1: a file that is written at an even pace, kept for a while or not at all, and deleted.
Series Generator::written_and_deleted(double period) {
  const double writing = random_.log_uniform(0.02, 0.4) * period;
  const double kept = random_.chance(0.5) ? 0 : random_.log_uniform(0.02, 0.4) * period;
  const double lateness = random_.one_of({0, 0, 0.01, 0.03}) * period;
  const double moved = random_.chance(0.4) ? random_.uniform(-0.08, 0.08) * period : 0;
  const double moved_at = static_cast<double>(now_) - random_.log_uniform(0.2, 3) * period;
  // While one is being written, it is the hardest to tell from a log that has run away.
  const double age = random_.uniform() * (random_.chance(0.4) ? writing : period);

  Series files = Series::Zero(size_);
  const double first = std::fmod(static_cast<double>(now_) - age - moved, period) - 2 * period;
  for (long run = 0; static_cast<double>(run - 3) * period < static_cast<double>(size_); ++run) {
    const double due = first + static_cast<double>(run) * period;
    const double start =
        due + (due + period / 2 >= moved_at ? moved : 0) + lateness * random_.normal();
    for (auto t = static_cast<Index>(std::max(0.0, std::ceil(start)));
         t < size_ && static_cast<double>(t) < start + writing + kept; ++t)
      files[t] = std::min(1.0, (static_cast<double>(t) - start) / writing);
  }
  return files;
}

// Files that come and go on a schedule, and may grow from one time to the next.
Series Generator::scratch_files() {
  const double size = random_.log_uniform(0.1, 100) * day_;
  const double period =
      distracts(0.4) ? random_.one_of({7 * day_, random_.log_uniform(3, day_)}) : day_;
  Series files = distracts(0.4) ? cycle(period) : written_and_deleted(period);
  if (random_.chance(0.25))
    files *= 1 + times() / (random_.log_uniform(0.05, 2) * static_cast<double>(now_));
  if (random_.chance(0.4)) {
    const double deviation = random_.log_uniform(0.01, 0.2);
    files *= (deviation * wander(day_ / 2)).exp();
  }
  return size * files;
}

}  // namespace foreload::training
