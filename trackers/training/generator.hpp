#pragma once

#include <Eigen/Core>
#include <optional>
#include <vector>

#include "trackers/training/random.hpp"

namespace foreload::training {

using Eigen::Index;
using Series = Eigen::ArrayXd;

/// A situation that matters, but that chance alone would make too seldom to teach it.
enum class Topic : std::uint8_t {
  none,
  holiday,
  change_of_work,
  job,
  growing_job,
  growth,
  walk,
  new_fill,
  import,
  scratch_file,
  steps,
  plain,
  plain_inflow,
  months,
  steady_growth,
  uploads
};

/// Makes up series that behave as operators' do. The model knows only what it sees here, so these
/// are its beliefs: how often a change lasts, how spikes come, how disks are cleaned.
class Generator {
 public:
  /// Each series has `size` steps, of which `now` are the past. `day` is in steps, and the first
  /// step begins `first_day` days after a Monday's midnight.
  Generator(Random& random, Index size, Index now, double day, double first_day,
            Topic topic = Topic::none);

  /// What flows: CPU, requests, latency. Rhythms, growth, noise, shifts and disruptions.
  Series load();

  /// What piles up: a disk, a heap. The sum of a load, with jumps, clean-ups and scratch files.
  Series stock();

  // The same on a calm machine, in plain.cpp: one pattern and a little noise, and no surprise to
  // come.
  Series plain_load();
  Series plain_stock();

  // The same over months, as real ones behave, in service.cpp and storage.cpp.
  Series service();
  Series storage();

 private:
  // load.cpp
  Series replicas();
  Series random_walk();
  Series rhythms();
  void add_events(Series& x, double noise);
  void add_weekdays(Series& x);
  void add_growth(Series& x);
  void add_drift(Series& x, double deviation);
  void add_shifts(Series& x, double noise, double coming);
  void add_holidays(Series& x);
  void add_cap(Series& x);
  void add_noise(Series& x, double noise);
  void add_disruptions(Series& x, double typical_change);
  void add_incident(Series& x, double typical_change);
  void add_outages(Series& x);
  void add_outliers(Series& x, double typical_change);
  void add_regimes(Series& x, double typical_change);
  void add_scheduled_job(Series& x, double typical_change);
  void change_work(Series& x, Index start);
  void hold_values(Series& x);
  Series counted(const Series& x);

  // stock.cpp
  Series inflow();
  void add_changes_of_inflow(Series& rate);
  Series steps_of_growth();
  void change_inflow(Series& rate, Index when, double kind);
  void add_clean_ups(Series& x);
  void add_jitter(Series& x);
  void add_restarts(Series& x);
  Series scratch_files();
  Series written_and_deleted(double period);

  // service.cpp
  Series log_demand(double variation);
  Series log_trend(double variation);
  double log_surge();
  void vary_daily_swing(Series& x);
  void add_request_noise(Series& x, double noise);
  void add_spikes(Series& x, double usual);

  // storage.cpp
  Series settled_level();
  Series log_pace(double unevenness);
  Series steps_of_storage(double least_per_day);
  Series poisson_steps(double per_day, double unevenness);
  void add_stale_readings(Series& x);

  // generator.cpp
  /// From 0 to 1: waves, or bursts at fixed times.
  Series cycle(double period);

  /// True for a series about this topic, and otherwise with this chance.
  bool has(Topic topic, double chance) { return topic_ == topic || random_.chance(chance); }

  /// Whether to add something that would hide the topic, if there is one.
  bool distracts(double chance) {
    return random_.chance(topic_ == Topic::none ? chance : chance / 4);
  }

  /// Noise of deviation 1 that remembers about so many steps.
  Series wander(double memory);

  /// The same with one new value a day, and a memory in days.
  Series daily_wander(double memory);

  /// When events begin that are as likely at any step before `end`.
  std::vector<Index> arrivals(double per_day, Index end);

  /// A lasting rise, which takes so many days.
  void add_ramp(Series& x, Index start, double days, double rise) const;

  /// When events of one kind begin. About `expected` fall in three past weeks. The share `fresh`
  /// of them comes shortly before now, since what has just happened is the hardest to judge.
  /// `coming` is how many fall in three weeks to come.
  std::vector<Index> moments(double expected, double fresh, std::optional<double> coming = {});

  /// A step shortly before now.
  Index lately();

  [[nodiscard]] double days_in(Index steps) const { return static_cast<double>(steps) / day_; }

  /// The steps from `start`, as far as they lie within the series.
  [[nodiscard]] static Eigen::VectorBlock<Series> part(Series& x, Index start, double length);

  [[nodiscard]] Series times() const {
    return Series::LinSpaced(size_, 0, static_cast<double>(size_ - 1));
  }

  Random& random_;
  Index size_;
  Index now_;
  double day_;
  double first_day_;
  Topic topic_;
  double unrest_;  ///< how often things happen; many machines are calm
};

}  // namespace foreload::training
