#include <numeric>

#include "trackers/training/generator.hpp"

namespace foreload::training {

Series Generator::plain_load() {
  const double floor = random_.log_uniform(0.05, 3);
  Series x = cycle(day_);
  if (random_.chance(0.3)) x = (x > random_.uniform(0.2, 0.8)).cast<double>();  // office hours
  const Series days = first_day_ + (times() + 0.5) / day_;
  const auto is_weekend = (days - 7 * (days / 7).floor()) >= 5;
  if (random_.chance(0.6)) {
    const double weekend = random_.one_of({0, random_.uniform(0, 0.7)});
    Series share = is_weekend.select(weekend, Series::Ones(size_));
    const double today = std::floor(days[now_ - 1]);
    const double holiday =
        random_.one_of({today, today - random_.uniform(0, 7), 7 * std::floor(today / 7)});
    if (days_in(now_) > 14 && random_.chance(0.4))
      share = (days.floor() == std::floor(holiday)).select(weekend, share);
    x *= share;
  } else if (days_in(now_) > 4 && random_.chance(0.35)) {
    x += floor;
    change_work(x, now_ - std::lround(random_.uniform(0.9, 2.5) * day_));
    x = (x - floor).max(-0.9 * floor);
  }
  x += floor;
  const Series noise = random_.log_uniform(0.005, 0.06) * wander(0.3);
  return random_.chance(0.5) ? Series(x * (1 + noise)) : Series(x + noise);
}

Series Generator::plain_stock() {
  if (topic_ == Topic::plain_inflow) {
    Series used = plain_load();
    used = (used - random_.one_of({0, 1}) * used.minCoeff()).max(0);
    std::partial_sum(used.begin(), used.end(), used.begin());
    return used + used[now_] * random_.log_uniform(0.1, 30);
  }
  const auto now = static_cast<double>(now_);
  const double kind = random_.uniform();
  const double start =
      random_.chance(0.5) ? 0 : std::max(0.0, now - random_.log_uniform(day_ / 5, 4 * day_));
  Series x = (times() - start).max(0) / day_;
  if (kind < 0.15) {  // an import that has ended
    const double length = random_.log_uniform(day_ / 24, day_ / 2);
    const double end = now - std::max(2.0, random_.log_uniform(day_ / 48, day_));
    x = (times() - end + length).max(0).min(length) / length;
  } else if (kind < 0.6 && days_in(now_) > 1.5) {
    x = random_.one_of({0, 1}) * x + random_.log_uniform(1, 15) * written_and_deleted(day_);
  }
  const double range = x.head(now_).maxCoeff() - x.head(now_).minCoeff();
  return x + range * (random_.log_uniform(0.0002, 0.02) * wander(0.3) +
                      random_.one_of({0, random_.log_uniform(0.1, 30)}));
}

}  // namespace foreload::training
