#pragma once

#include <Eigen/Core>

#include "trackers/training/random.hpp"

namespace foreload::training {

using Eigen::Index;
using Series = Eigen::ArrayXd;

/// Makes up series that behave as operators' do. The model knows only what it sees here, so these
/// are its beliefs: how often a change lasts, how spikes come, how disks are cleaned.
class Generator {
 public:
  /// Each series has `size` steps, of which `now` are the past. `day` is in steps, and the first
  /// step begins `first_day` days after a Monday's midnight.
  Generator(Random& random, Index size, Index now, double day, double first_day)
      : random_(random),
        size_(size),
        now_(now),
        day_(day),
        first_day_(first_day),
        unrest_(random.one_of({0.05, 0.3, 1, 1})) {}

  /// What flows: CPU, requests, latency. Rhythms, noise, lasting shifts and short disruptions.
  Series load();

  /// What piles up: a disk, a heap. The sum of a load, with surges, clean-ups and scratch files.
  Series stock();

 private:
  // load.cpp
  Series replicas();
  Series random_walk();
  Series rhythms();
  void add_weekdays(Series& x);
  void add_shifts(Series& x, double noise);
  void add_odd_days(Series& x);
  void add_noise(Series& x, double noise);
  void add_disruptions(Series& x, double typical_change);
  void add_incident(Series& x, double typical_change);
  void add_outages(Series& x);
  void add_outliers(Series& x, double typical_change);
  void add_regimes(Series& x, double typical_change);
  void add_scheduled_job(Series& x, double typical_change);
  void add_change_of_work(Series& x);
  void hold_values(Series& x);
  Series counted(const Series& x);

  // stock.cpp
  Series inflow();
  void change_inflow(Series& rate);
  void add_clean_ups(Series& x);
  void add_restarts(Series& x);
  Series scratch_files();
  Series written_and_deleted(double period);

  // generator.cpp
  /// From 0 to 1: waves, or bursts at fixed times.
  Series cycle(double period);

  /// Noise of deviation 1 that remembers about so many steps.
  Series wander(double memory);

  /// When an event begins: anywhere, even after the end, or with the chance `fresh` shortly before
  /// now, since what has just happened is the hardest to judge.
  Index moment(double fresh);

  /// The steps from `start`, as far as they lie within the series.
  [[nodiscard]] static Eigen::VectorBlock<Series> part(Series& x, Index start, double length);

  /// Daily means hide what comes and goes, and a change that shows in them is likelier to last.
  [[nodiscard]] bool has_daily_steps() const { return day_ == 7; }

  [[nodiscard]] Series times() const {
    return Series::LinSpaced(size_, 0, static_cast<double>(size_ - 1));
  }

  Random& random_;
  Index size_;
  Index now_;
  double day_;
  double first_day_;
  double unrest_;  ///< how often things happen; many machines are calm
};

}  // namespace foreload::training
