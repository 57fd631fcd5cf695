#pragma once

#include <map>

#include "agent/history/queues.hpp"
#include "agent/store/series_tables.hpp"
#include "trackers/capacity/peak.hpp"
#include "trackers/predictors/scoring/pending.hpp"

namespace foreload {

/// One series on the fit thread. It fills the series' long history, holds the last fit of it, and
/// scores the forecasts that are made from the fits.
class LongForecaster {
 public:
  /// The most slots for which one fit serves.
  static constexpr std::size_t max_refit_interval = 6;

  explicit LongForecaster(const ClosedStep& first) : series_(first.series), spec_(first.spec) {}

  [[nodiscard]] const SeriesHandle& series() const { return *series_; }
  [[nodiscard]] const SignalSpec& spec() const { return *spec_; }
  [[nodiscard]] Slot newest() const { return newest_; }

  /// Null until the first `update`, while none is wanted, and once the series has ended.
  [[nodiscard]] const std::shared_ptr<const LongForecast>& forecast() const { return forecast_; }

  void take(const ClosedStep& closed);

  /// How far it must be forecast; 0 if not at all.
  [[nodiscard]] std::size_t steps_wanted() const { return spec_->long_steps(limit_.has_value()); }

  /// Whether it wants a forecast, and has a recent slot that its forecast does not show yet.
  [[nodiscard]] bool is_due(Slot now) const;

  /// `restore` must come before a fit.
  [[nodiscard]] bool is_restored() const { return restored_; }
  void restore(std::span<const Sample> means, std::span<const Sample> highs,
               std::span<const StoredForecast> forecasts);

  /// Whether the last fit is too old to serve, or has been overtaken.
  [[nodiscard]] bool needs_fit() const;

  /// Takes a curve for each predictor, made for this request, and forecasts the peak.
  void set_fit(std::vector<std::shared_ptr<const Curve>> curves, const ForecastRequest& request);

  /// Scores what has come due, and makes the forecast. Returns those of its figures that it will
  /// score in their turn.
  std::vector<StoredForecast> update();

 private:
  /// One predictor at one horizon.
  struct Scoring {
    explicit Scoring(std::size_t capacity) : pending(capacity) {}

    PendingForecasts pending;
    Evaluator evaluator;
  };

  [[nodiscard]] bool has_ended() const;

  /// Whether each slot's highest sample is kept beside its mean.
  [[nodiscard]] bool keeps_highs() const {
    return limit_ && spec_->descriptor.kind == SignalKind::level;
  }

  /// With all that is due by now scored.
  Scoring& scoring_of(const std::string& predictor, Slot horizon);

  /// `past` ends with the slot that the forecast was made from.
  void issue(const StoredForecast& forecast, std::span<const double> past);

  std::shared_ptr<SeriesHandle> series_;
  SignalSpecRef spec_;
  std::optional<double> limit_;
  std::optional<double> first_value_;  ///< to start from, if the history is empty
  bool has_only_first_value_ = false;
  Overshoots overshoots_{slots_in_day};
  Slot newest_ = 0;
  Slot heard_ = 0;  ///< the newest slot that had a value
  bool restored_ = false;
  bool up_to_date_ = false;

  std::vector<std::shared_ptr<const Curve>> curves_;
  std::optional<RunningOut> running_out_;
  std::vector<double> peak_bounds_;  ///< for each horizon
  double fitted_limit_ = 0;
  Slot fitted_ = 0;
  std::map<std::pair<std::string, Slot>, Scoring> scorings_;  ///< by predictor and horizon
  std::shared_ptr<const LongForecast> forecast_;
};

}  // namespace foreload
