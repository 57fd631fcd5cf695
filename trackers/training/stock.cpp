#include <numeric>

#include "trackers/training/generator.hpp"

namespace foreload::training {

// The unit is what usually comes in one step, so `day_` is a day's growth.
Series Generator::stock() {
  Series x = inflow();
  std::partial_sum(x.begin(), x.end(), x.begin());
  if (random_.chance(has_daily_steps() ? 0.12 : 0.35)) add_clean_ups(x);
  for (long count = random_.poisson(unrest_ * random_.log_uniform(0.1, 4)); count > 0; --count) {
    const Index start = moment(0.2);
    const double direction = random_.normal() - 0.3;
    x.tail(size_ - start) += direction * random_.log_uniform(0.3, 10) * day_;
  }
  if (random_.chance(0.12 * unrest_)) add_restarts(x);
  if (random_.chance(has_daily_steps() ? 0.15 : 0.45)) x += scratch_files();
  const double memory = random_.chance(0.3) ? random_.log_uniform(0.3, day_) : 0.3;
  const double noise = random_.log_uniform(0.0002, 0.1) * day_;
  x += noise * wander(memory);

  // Where its zero lies must say nothing of what is to come, so only the past is read.
  const double low = x.head(now_).minCoeff();
  const double high = x.head(now_).maxCoeff();
  const double room = (high - low) * random_.one_of({0, 1, 1, 1}) * random_.log_uniform(0.03, 300);
  const double kind = random_.uniform();
  if (kind < 0.75) return x - low + room;
  // Free space, either as it is or as it is turned over to find when it ends.
  return kind < 0.85 ? Series(high + room - x) : Series(x - high - room);
}

Series Generator::inflow() {
  Series rate(size_);
  if (random_.chance(0.45)) {
    rate = load();
  } else {
    const double deviation = random_.log_uniform(0.005, 1.5);
    for (double& value : rate) value = random_.log_normal(deviation);
  }
  if (random_.chance(0.5)) {  // demand drifts
    const double drift = random_.log_uniform(0.02, 0.5);
    rate *= (drift * wander(random_.log_uniform(2, 60) * day_)).exp();
  }
  rate /= rate.mean() + 1e-9;
  rate *= random_.one_of({1, 1, 1, 1, 1, 0.01, 0});

  if (random_.chance(0.2)) rate.head(moment(0.6)) *= random_.one_of({0, 0.01});  // put to use
  for (long count = random_.poisson(0.8 * unrest_); count > 0; --count) change_inflow(rate);
  return rate;
}

void Generator::change_inflow(Series& rate) {
  const Index when = moment(0.5);
  const double kind = random_.uniform();
  const auto add_surge = [&](Eigen::VectorBlock<Series> changed, const Series& share) {
    const double surge = random_.log_uniform(3, 1000);
    const double deviation = random_.log_uniform(0.01, 0.5);
    for (Index t = 0; t < changed.size(); ++t)
      changed[t] += surge * share[t] * random_.log_normal(deviation);
  };
  if (kind < 0.25) {  // an import, which ends at that moment
    const double length = random_.log_uniform(day_ / 48, day_);
    add_surge(part(rate, when - static_cast<Index>(length), length), Series::Ones(size_));
    return;
  }

  const double length = random_.log_uniform(day_ / 2, 60 * day_);
  const bool fades = random_.chance(0.2);
  const bool lasts = fades || random_.chance(has_daily_steps() ? 0.8 : 0.35);
  auto changed = part(rate, when, lasts ? HUGE_VAL : length);
  Series share = Series::Ones(changed.size());
  if (fades) share = (-times().head(changed.size()) / length).max(-30).exp();
  if (kind < 0.4) {  // it stops
    changed *= 1 - share;
  } else if (kind < (has_daily_steps() ? 0.9 : 0.6)) {  // it slows or speeds up
    changed *= 1 + share * (std::pow(random_.log_uniform(0.2, 5), random_.uniform(0.1, 1)) - 1);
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
  const double forgotten = by_clock ? 0.02 : 0.25 * std::min(1.0, interval / (7 * day_));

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

// After each, a cache fills again, ever more slowly.
void Generator::add_restarts(Series& x) {
  const double size = random_.log_uniform(3, 300) * day_;
  const double pace = random_.log_uniform(day_ / 24, 3 * day_);
  Series missing = Series::Zero(size_);
  for (long count = 1 + random_.poisson(0.7); count > 0; --count) {
    const Index rest = size_ - moment(0.6);
    missing.tail(rest) = missing.tail(rest).max((-times().head(rest) / pace).max(-30).exp());
  }
  x -= size * missing;
}

// From 0 to 1: a file that is written at an even pace, kept for a while or not at all, and deleted.
Series Generator::written_and_deleted(double period) {
  const double writing = random_.log_uniform(0.02, 0.4) * period;
  const double kept = random_.chance(0.5) ? 0 : random_.log_uniform(0.02, 0.4) * period;
  const double lateness = random_.one_of({0, 0, 0.01, 0.03}) * period;
  const double moved = random_.chance(0.3) ? random_.uniform(-0.08, 0.08) * period : 0;
  const auto moved_at = static_cast<double>(moment(0.7));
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
  const double period = random_.one_of({day_, day_, day_, 7 * day_, random_.log_uniform(3, day_)});
  Series files = random_.chance(0.4) ? cycle(period) : written_and_deleted(period);
  if (random_.chance(0.25))
    files *= 1 + times() / (random_.log_uniform(0.05, 2) * static_cast<double>(now_));
  if (random_.chance(0.4)) {
    const double deviation = random_.log_uniform(0.01, 0.2);
    files *= (deviation * wander(day_ / 2)).exp();
  }
  return size * files;
}

}  // namespace foreload::training
