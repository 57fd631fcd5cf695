#pragma once

// The inputs of the network for peaks. The product and the trainer both compute them here.

#include "trackers/predictors/batch/auto/peak/guesses.hpp"

namespace foreload::batch_auto {

/// The network's input for one lead. Values are counted in spreads from the middle.
struct PeakLead {
  static constexpr Index input_size = PeakGuesses::count + 15;
  using Input = Eigen::Vector<float, input_size>;

  [[nodiscard]] float in_spreads(float value) const { return (value - middle) / spread; }
  [[nodiscard]] float from_spreads(float spreads) const { return middle + spread * spreads; }

  float middle = 0;
  float spread = 1;
  /// It begins with the guesses, compressed, and then how far the last of them is to be trusted.
  Input input;
};

class PeakFeatures {
 public:
  /// Each guess is replayed from this many moments.
  static constexpr Index replay_count = 3;
  static constexpr Index input_size = replay_count * (PeakGuesses::count + 1) + 77;

  /// The history is not constant, and must outlive this.
  explicit PeakFeatures(const History& history);

  /// Each guess's track record, and then facts about the series.
  [[nodiscard]] const Eigen::VectorXf& series_input() const { return series_input_; }

  [[nodiscard]] const DailyHighs& daily() const { return guesses_.daily(); }

  [[nodiscard]] float variation() const { return variation_; }

  /// For the next `steps` steps. No guess is below `known`, which is the peak of what is scheduled.
  [[nodiscard]] PeakLead lead(Index steps, float known = -HUGE_VALF) const;

 private:
  void replay_guesses();
  void add_present();
  void add_daily_highs();
  void add_daily_changes();
  void add(float fact) { series_input_[filled_++] = fact; }
  void add_value(float value) { add(std::asinh(value / scale_) / 2); }
  void add_age(Index steps) { add(log_ratio(steps + 1, guesses_.daily().day) / 3); }

  const History& history_;
  PeakGuesses guesses_;
  float noise_;        ///< a typical change in a step
  float scale_;        ///< a tenth of a typical change in a day
  float size_;         ///< how far its highest value is from 0
  float recent_size_;  ///< the same for the last two weeks, or else their range
  float variation_;    ///< from day to day
  float doubt_;        ///< the share of its expected growth that is uncertain
  Eigen::VectorXf series_input_{input_size};
  Index filled_ = 0;
};

}  // namespace foreload::batch_auto
