#pragma once

#include <map>

#include "agent/history/mail.hpp"
#include "agent/history/mean_history.hpp"
#include "predictors/scoring/scorecard.hpp"
#include "store/series_tables.hpp"

namespace foreload {

/// One signal on the fitting thread: its means, its last fit, and the record of its forecasts.
class LongSeries {
 public:
  /// Capacities and probes are forecast at least this far.
  static constexpr std::size_t week = std::chrono::weeks(1) / slot_length;

  /// The most slots for which one fit serves.
  static constexpr std::size_t longest_rest = 6;

  explicit LongSeries(std::shared_ptr<Subject> subject) : subject_(std::move(subject)) {}

  [[nodiscard]] const Signal& signal() const { return *subject_->signal; }
  [[nodiscard]] bool is_gone() const { return subject_->gone; }
  [[nodiscard]] Slot newest() const { return newest_; }
  [[nodiscard]] const MeanHistory& history() const { return history_; }

  /// Drops the fit, and the outlook if none is wanted now.
  void configure(std::shared_ptr<const LongModels> models);

  void take(const SlotMean& mean);

  /// How far it must be forecast; 0 if not at all. Its means are then held only if it is queried,
  /// since others can be read from the store when they are wanted.
  [[nodiscard]] std::size_t steps_wanted() const;

  /// Whether `restore` is due.
  [[nodiscard]] bool wants_its_past() const { return !restored_ && steps_wanted() > 0; }
  void restore(std::span<const Sample> means, std::span<const IssuedForecast> forecasts);

  /// Whether it has a recent slot that its outlook does not show yet.
  [[nodiscard]] bool is_due(Slot now) const;

  /// Whether the last fit is too old to serve, or has been overtaken.
  [[nodiscard]] bool needs_fit() const;

  /// For each predictor, from the slot after `newest`.
  void set_curves(std::vector<Curve> curves);

  /// Scores what has come due, and publishes an outlook. Returns the forecasts that it will score.
  std::vector<IssuedForecast> publish();

 private:
  struct Ledger {
    std::deque<IssuedForecast> waiting;
    Scorecard scorecard{1};
  };

  [[nodiscard]] std::optional<double> capacity() const;
  [[nodiscard]] std::optional<double> full_at(const Outlook& outlook) const;
  Forecast issue(const IssuedForecast& forecast, bool has_bounds,
                 std::vector<IssuedForecast>& kept);

  std::shared_ptr<Subject> subject_;
  std::shared_ptr<const LongModels> models_;
  MeanHistory history_;
  bool restored_ = false;
  std::optional<double> capacity_;
  std::optional<double> stand_in_;  ///< the newest value, for a history that has none yet
  Slot newest_ = 0;
  std::optional<Slot> published_;

  std::vector<std::shared_ptr<const Curve>> curves_;
  Slot fitted_ = 0;
  std::map<std::pair<std::string, Slot>, Ledger> ledgers_;  ///< by predictor and horizon
};

}  // namespace foreload
